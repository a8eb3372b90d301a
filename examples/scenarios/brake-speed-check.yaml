format: 1
title: A speed check stops a train that is too fast
clause: OR 3.1, 5.7
line: lines/spot.yaml
train: {track: main, at: 0.100, facing: up, supervision: spot}
driver: scripted
signals: {M: 1, B: 1}
script:
  - {after: 2s, do: drive 62}
  - {event: emergency brake, expect: {between: [1.500, 1.502], brake: speed check}}
expect: {mode: spot supervision}
