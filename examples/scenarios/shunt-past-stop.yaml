format: 1
title: A red signal is passed in shunting, and the train goes on without track data
clause: OR 4.18.1, 5.2, 5.3
line: lines/block.yaml
train: {track: main, at: 0.150, facing: up}
driver: scripted
script:
  - {after: 2s, do: act shunt}
  - {after: 2s, do: drive 25}
  - {at: 0.300, do: act shunt release}
  - {after: 2s, expect: {mode: running without track data, display: no track data 90}, do: drive 50}
  - {at: 1.010, expect: {mode: full supervision}, do: end}
expect: {events: ["passed: S1 at stop"], never: [emergency brake, error]}
