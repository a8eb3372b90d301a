format: 1
title: A feed whose life counter stands still stops the train
clause: PR 4.3.4, 6.29
line: lines/linked.yaml
train: {track: main, at: 2.050, facing: up}
signals: {S3: 1}
script: [{at: 2.670, do: freeze S3}]
expect: {events: ["error: E130 group 453-3", "emergency brake: stop signal"]}
