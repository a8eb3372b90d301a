format: 1
title: Shunting is held to 30 km/h, or to 60 on the line, and may go backwards
clause: OR 4.10.3, 5.2.4
line: lines/works.yaml
train: {track: main, at: 2.700, facing: up}
driver: scripted
script:
  - {after: 2s, do: act shunt}
  - {after: 2s, do: drive -25}
  - {at: 2.600, do: brake}
  - {stopped: 1s, do: act shunt up}
  - {after: 2s, expect: {display: shunting 60, never: [emergency brake]}, do: careless}
  - {event: service brake, expect: {speed: {above: 67 km/h, below: 67.3 km/h}}, do: end}
