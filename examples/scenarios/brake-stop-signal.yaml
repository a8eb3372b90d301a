# From 8 km/h, 2 s of reaction are 4.4 m and 0.98 m/s² takes 2.5 m more. The front is at the signal when the antenna
# leaves the last balise.
format: 1
title: A train that creeps past a red signal is tripped
clause: OR 4.13.2, 5.7
line: lines/block.yaml
train: {track: main, at: 4.150, facing: up}
driver: scripted
script:
  - {after: 2s, do: drive 8}
  - {stopped: 1s, expect: {brake: stop signal, between: [4.206, 4.208]}, do: [brake, act reset]}
  - {after: 2s, expect: {brake: none, display: reduced speed 10}}
