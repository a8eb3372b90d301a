format: 1
title: An infill group releases a train that met the distant signal at warning
clause: OR 4.14.4
line: lines/block.yaml
train: {track: main, at: 3.550, facing: up}
script:
  - {at: 3.700, expect: {display: stop ahead}, do: show S4 6}
  - {at: 4.210, expect: {speed: {above: 35 km/h, below: 40 km/h}}, do: end}
expect: {events: ["release: balise"], never: [service brake, emergency brake]}
