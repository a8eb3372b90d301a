format: 1
title: A train ignores the data of ZUB and SIGNUM, and hands on other national data
clause: OR 4.16.1; PR 4.2.2
line: lines/mixed-gauge.yaml
train: {track: main, at: 0.150, facing: up}
signals: {S1: 1, S2: 1}
expect:
  events: ["national: packet 44 of user 400, 1011", "passed: S2 at 1"]
  never: ["national: packet 44 of user 2", error, emergency brake]
  between: [2.190, 2.200]
