format: 1
title: A calibration balise lets a train draw up to a buffer stop
clause: OR 4.13.1; PR 6.12.4
line: lines/block.yaml
train: {track: main, at: 4.150, facing: up}
signals: {S4: 6}
expect: {between: [4.994, 5.000], never: [warning, service brake, emergency brake, struck]}
