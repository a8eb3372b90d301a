format: 1
title: A group changes spot supervision to continuous at speed
clause: OR 3.3.3; PR 6.2.2
line: lines/spot.yaml
train: {track: main, at: 0.100, facing: up, supervision: spot}
signals: {M: 1, B: 1}
expect:
  events: ["mode: spot supervision", "track: clear", "mode: full supervision"]
  top_speeds: [{between: [3.000, 3.100], above: 55 km/h}]
  never: [warning, emergency brake]
  between: [3.990, 4.000]
