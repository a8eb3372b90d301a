format: 1
title: A switch between two transparent balises makes the train refuse the group
clause: OR 4.16.1
line: lines/mixed-gauge.yaml
train: {track: main, at: 1.170, facing: up}
driver: scripted
signals: {S2: 1}
script:
  - {after: 2s, do: drive 5}
  - {at: 1.198, do: show S2 2}
expect: {events: ["error: E110 group 453-2: its message counters differ", "emergency brake"], never: [authority]}
