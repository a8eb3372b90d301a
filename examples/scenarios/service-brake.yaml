format: 1
title: The service brake holds a careless driver to the limit, and lets go again
clause: OR 4.9
line: lines/block.yaml
train: {track: main, at: 1.650, facing: up}
driver: careless
signals: {S2: 1, S3: 1}
script:
  - {at: 1.800}
  - {event: service brake, expect: {speed: {above: 67 km/h, below: 67.3 km/h}}}
  - {after: 6s, expect: {speed: {below: 63 km/h}, brake: none}, do: end}
