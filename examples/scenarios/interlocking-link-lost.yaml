format: 1
title: A signal whose link to the interlocking is lost stops the train
clause: PR 4.3.4, 6.29
line: lines/linked.yaml
train: {track: main, at: 0.850, facing: up}
signals: {S2: 1}
script: [{at: 1.450, do: unlink S2}]
expect: {events: ["error: E130 group 453-2", "emergency brake: stop signal"]}
