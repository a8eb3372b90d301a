# From 8 m/s, 3 s of reaction are 24 m and 0.52 m/s² takes 61.5 m more.
format: 1
title: A driver who releases against a red signal is stopped in the overlap
clause: PR 6.6.3
line: lines/block.yaml
train: {track: main, at: 2.350, facing: up, brakes: 50}
driver: scripted
script:
  - {after: 2s, do: drive 9}
  - {at: 2.420, do: drive 28.8}
  - {at: 2.810, do: act release}
expect: {brake: stop signal, between: [3.085, 3.088], protected: true}
