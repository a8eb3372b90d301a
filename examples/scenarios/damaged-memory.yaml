format: 1
title: A unit with one memory damaged sends fault telegrams, also on its loop
clause: OR 2.2.2; PR 6.29
line: lines/block.yaml
train: {track: main, at: 0.950, facing: up}
signals: {S2: 1}
faults: [damage S2]
script:
  - {stopped: 5s, expect: {between: [1.650, 1.700], display: departure prevented}, do: mend S2}
  - {at: 1.750, do: end}
expect: {events: ["error: E130 group", "error: E130 loop", "release: loop"], never: [emergency brake]}
