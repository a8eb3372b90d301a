format: 1
title: Groups at both ends of the rack switch the mode of service
clause: PR 6.26, 6.28.2
line: ../valley/line.yaml
train: {track: chlus1, at: 5.480, facing: up}
signals: {CC1: 1}
expect:
  events: ["rack: class 1 uphill", "rack: adhesion"]
  never: [service brake, emergency brake]
  between: [6.890, 6.900]
