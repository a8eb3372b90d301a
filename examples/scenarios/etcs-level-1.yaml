format: 1
title: Standard Level 1 telegrams take a train into a Belgian loop line
clause: SUBSET-026 3.8
line: ../belgian-line/line.yaml
train: {track: west, at: 10.450, facing: up}
signals: {B105: green, B123: green-yellow-horizontal, C-1: double-yellow-40}
expect:
  events: ["national: packet 44 of user 13, 11110100", "national: packet 44 of user 13, 01100011"]
  top_speeds: [{between: [12.000, 12.400], above: 120 km/h}, {between: [14.200, 14.860], below: 40 km/h}]
  never: [service brake, emergency brake, error]
  track: loop
  between: [16.070, 16.080]
