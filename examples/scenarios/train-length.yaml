format: 1
title: A lower speed holds until the tail has passed
clause: OR 4.3
line: lines/block.yaml
train: {track: main, at: 0.150, facing: up, length: 200 m}
signals: {S1: 1}
script:
  - {at: 0.520, do: careless}
  - {at: 1.000, do: end}
expect:
  top_speeds: [{between: [0.520, 0.800], below: 35 km/h}, {between: [0.900, 1.000], above: 50 km/h}]
  protected: true
