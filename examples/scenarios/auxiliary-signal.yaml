format: 1
title: Under the auxiliary signal a train is held to 40 km/h, and to 10 over the crossing
clause: OR 4.18.3; PR 6.21.1
line: ../valley/line.yaml
train: {track: middle, at: 4.400, facing: up, length: 60 m}
driver: reckless
signals: {CA: auxiliary}
expect:
  events: ["passed: CA at auxiliary"]
  top_speeds: [{between: [5.000, 5.090], below: 47 km/h}, {between: [5.095, 5.103], below: 15.5 km/h}, {between: [5.200, 5.300], below: 35.5 km/h}]
  protected: true
