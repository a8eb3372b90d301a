format: 1
title: A follower that has lost its master sends its fault telegram
clause: PR 4.3.2, 6.29
line: lines/linked.yaml
train: {track: main, at: 0.150, facing: up}
signals: {S1: 1, S2: 1}
script:
  - {at: 0.870, do: unlink outpost}
  - {at: 1.000, expect: {events: ["error: E130 group 453-12"], display: stop ahead}}
  - {at: 1.600, do: end}
expect: {top_speeds: [{between: [1.480, 1.500], below: 10 km/h}], never: [emergency brake]}
