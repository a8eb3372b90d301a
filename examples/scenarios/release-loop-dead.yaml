format: 1
title: With the loop dead, a train goes on at 10 km/h to the signal
clause: OR 4.15.1, 4.15.3
line: lines/block.yaml
train: {track: main, at: 0.950, facing: up}
faults: [cut S2-loop]
script:
  - {stopped: 2s, expect: {display: no loop}, do: show S2 1}
  - {at: 1.900, expect: {display: stop ahead, speed: {above: 40 km/h}}, do: end}
expect:
  top_speeds: [{between: [1.696, 1.700], below: 10 km/h}]
  never: [release, emergency brake]
