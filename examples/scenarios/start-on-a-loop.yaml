format: 1
title: A computer that is switched on over a loop ignores it
clause: OR 2.5, 4.12.2
line: lines/block.yaml
train: {track: main, at: 1.600, facing: up}
signals: {S2: 1}
script:
  - {at: 1.690, expect: {display: reduced speed 10, speed: {below: 10 km/h}}}
  - {at: 1.750, expect: {mode: full supervision}, do: end}
expect: {never: [loop, release]}
