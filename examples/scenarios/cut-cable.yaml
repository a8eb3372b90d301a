format: 1
title: A balise with its cable cut sends its default telegram, which stops the train
clause: OR 6.5; PR 6.29
line: lines/block.yaml
train: {track: main, at: 0.150, facing: up}
signals: {S1: 1}
faults: [cut S1]
expect: {events: ["error: E131", "emergency brake: stop signal"], never: [authority]}
