format: 1
title: A train is held to 20 km/h as far as the middle of a track that passengers cross
clause: PR 6.18
line: ../valley/line.yaml
train: {track: middle, at: 4.950, facing: up, length: 20 m}
signals: {CA: 2, CC2: 2}
script:
  - {at: 5.340, do: careless}
  - {at: 5.480, do: end}
expect: {top_speeds: [{between: [5.330, 5.400], below: 25 km/h}, {between: [5.450, 5.480], above: 30 km/h}]}
