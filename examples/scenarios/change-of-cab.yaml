format: 1
title: After a change of cab the loop of the other direction prevents departure, then releases
clause: OR 4.10.2, 4.12.1
line: ../valley/line.yaml
train: {track: lower, at: 1.750, facing: up, length: 60 m}
signals: {BA: 1}
script:
  - {at: 2.150, do: brake}
  - {stopped: 2s, do: [cab none, careful]}
  - {after: 5s, expect: {mode: sleeping}, do: cab b}
  - {after: 5s, expect: {mode: partial supervision, display: departure prevented}, do: show BB1 1}
  - {after: 1s, expect: {display: speed from loop 50}}
  - {at: 2.000, expect: {mode: full supervision}, do: end}
expect: {never: [emergency brake]}
