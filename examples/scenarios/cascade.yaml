format: 1
title: A follower unit gives the distant group the aspect of its master
clause: PR 4.3.2
line: lines/linked.yaml
train: {track: main, at: 0.150, facing: up}
signals: {S1: 1, S2: 1}
script:
  - {at: 0.880, expect: {display: stop ahead}}
  - {at: 0.920, expect: {display: supervised}, do: end}
expect: {never: [error]}
