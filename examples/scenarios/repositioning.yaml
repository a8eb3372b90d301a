format: 1
title: A train learns its track and its loop from the first group in the station
clause: PR 6.3.5
line: ../valley/line.yaml
train: {track: lower, at: 1.750, facing: up}
signals: {BA: auxiliary to BC2}
expect:
  events: ["track: loop 453-205 announced", "track: repositioned", loop BC2]
  track: bruegg2
  between: [2.310, 2.320]
  never: [error, emergency brake]
