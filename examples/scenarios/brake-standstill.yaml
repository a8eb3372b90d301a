format: 1
title: A vehicle that moves with no train data is braked after 2 m
clause: OR 4.2.5, 4.11.2, 5.7
line: lines/block.yaml
train: {track: main, at: 0.050, facing: up, supervision: none}
driver: scripted
script:
  - {after: 1s, expect: {mode: stand-by, display: display test}, do: drive 5}
  - {event: emergency brake, expect: {between: [0.052, 0.0522], brake: standstill protection}}
