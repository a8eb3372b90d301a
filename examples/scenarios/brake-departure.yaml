format: 1
title: A train that starts against a loop at stop is braked after 2 m
clause: OR 4.11.2, 4.15.1, 5.7
line: lines/block.yaml
train: {track: main, at: 0.950, facing: up}
script:
  - {at: 1.600, do: brake}
  - {stopped: 2s, expect: {display: departure prevented, between: [1.610, 1.660]}, do: drive 5}
expect:
  events: ["error: E133", "emergency brake: departure prevention"]
  mode: full supervision
