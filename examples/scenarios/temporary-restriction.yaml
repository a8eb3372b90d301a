format: 1
title: A temporary restriction is announced, supervised and revoked
clause: OR 4.6, 5.5
line: lines/works.yaml
train: {track: main, at: 0.150, facing: up, length: 50 m}
signals: {S1: 1}
script:
  - {at: 2.320, expect: {speed: {below: 20 km/h}}, do: careless}
  - {at: 2.650, do: end}
expect:
  events: ["track: restriction to 20 km/h in 400 m", "warning: acknowledge", service brake, "track: restriction 1 revoked"]
  top_speeds: [{between: [2.300, 2.500], below: 25 km/h}, {between: [2.600, 2.650], above: 35 km/h}]
  never: [emergency brake]
