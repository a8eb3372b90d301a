format: 1
title: A train that rolls back is braked after 2 m
clause: OR 4.11.1, 5.7
line: ../valley/line.yaml
train: {track: lower, at: 1.500, facing: up}
driver: scripted
script:
  - {after: 2s, do: coast}
  - {event: emergency brake, expect: {between: [1.4979, 1.498], brake: roll-back protection}}
