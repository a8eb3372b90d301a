format: 1
title: A group with one balise missing brakes even a shunting move
clause: OR 4.16.1, 6.8
line: lines/block.yaml
train: {track: main, at: 0.150, facing: up}
driver: scripted
faults: [remove S1 0]
script:
  - {after: 2s, do: act shunt}
  - {after: 2s, do: drive 9}
expect: {events: ["error: E110", "emergency brake: bad track data"], mode: shunting}
