format: 1
title: A loop releases a train that is braking for the signal
clause: OR 4.14.1, 4.14.3
line: lines/block.yaml
train: {track: main, at: 0.950, facing: up}
script:
  - {at: 1.350, expect: {display: stop ahead}, do: show S2 1}
  - {at: 1.750, expect: {speed: {above: 55 km/h}}, do: end}
expect: {events: ["release: loop"], never: [stopped, service brake, emergency brake]}
