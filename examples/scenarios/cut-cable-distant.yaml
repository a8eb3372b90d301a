format: 1
title: The default telegram of a distant group is a warning, and the loop still releases
clause: PR 6.29
line: lines/block.yaml
train: {track: main, at: 0.150, facing: up}
signals: {S1: 1, S2: 1}
faults: [cut S2*]
script:
  - {at: 1.100, expect: {events: ["error: E131"], display: stop ahead}}
  - {at: 1.800, do: end}
expect: {events: ["release: loop"], never: [emergency brake]}
