format: 1
title: A cab that is closed while moving fails the computer until it is restarted
clause: OR 5.1.5, 6.4, 6.6.1
line: lines/block.yaml
train: {track: main, at: 0.050, facing: up}
script:
  - {at: 0.080, do: cab none}
  - {stopped: 1s, expect: {display: E207, mode: system failure}, do: [brake, isolate on]}
  - {after: 1s, expect: {mode: isolated, brake: none}, do: [cab a, isolate off]}
expect: {mode: partial supervision}
