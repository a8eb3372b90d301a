format: 1
title: Signals that an interlocking commands, over SCI-LS and by a feed, let a train through
clause: PR 4.3.4
line: lines/linked.yaml
train: {track: main, at: 0.150, facing: up}
signals: {S1: 1, S2: 1, S3: 1}
expect:
  top_speeds: [{between: [1.490, 1.510], above: 55 km/h}, {between: [2.690, 2.710], above: 55 km/h}]
  never: [error, emergency brake]
  between: [3.690, 3.700]
