# The odometer gains 30 m, which is more than the confidence interval of 20 m.
format: 1
title: Slipping wheels widen the window
clause: OR 4.16.3
line: lines/block.yaml
train: {track: main, at: 1.650, facing: up}
signals: {S2: 1, S3: 1}
script:
  - {at: 1.710, do: [drive 45, slip 20 %]}
  - {at: 1.860, do: slip 0}
  - {at: 2.420, do: end}
expect: {never: [error, emergency brake], display: supervised}
