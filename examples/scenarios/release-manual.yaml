format: 1
title: The driver releases the train by hand and passes at under 30 km/h
clause: OR 4.14.5, 5.4
line: lines/block.yaml
train: {track: main, at: 2.350, facing: up}
script:
  - {at: 2.850, expect: {display: release offered}, do: show S3 1}
  - {event: "release: manual", expect: {display: released by hand}}
  - {at: 3.200, do: end}
expect:
  top_speeds: [{between: [2.980, 3.000], above: 20 km/h, below: 30 km/h}]
  never: [stopped, emergency brake]
