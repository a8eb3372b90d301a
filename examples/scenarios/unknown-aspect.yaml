format: 1
title: Lamps that show no aspect give the fault telegram, which stops the train
clause: OR 2.2.2, 6.5; PR 6.29
line: lines/block.yaml
train: {track: main, at: 0.150, facing: up}
driver: careless
signals: {S1: 1}
faults: [lamps S1 red green]
expect: {events: ["error: E130", "emergency brake: stop signal"], display: E130}
