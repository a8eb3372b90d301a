format: 1
title: With no release, a train passes the cleared signal at the approach speed
clause: OR 4.13
line: lines/block.yaml
train: {track: main, at: 3.550, facing: up}
script:
  - {at: 4.100, do: show S4 6}
  - {at: 4.190, expect: {display: approach}}
  - {at: 4.400, expect: {speed: {above: 30 km/h}}, do: end}
expect:
  top_speeds: [{between: [4.170, 4.200], below: 10 km/h}]
  never: [release, stopped, warning, emergency brake]
