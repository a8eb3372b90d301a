format: 1
title: A train that misses a distant group is told so, and must still stop
clause: OR 4.16.3
line: lines/block.yaml
train: {track: main, at: 1.650, facing: up, service_brake: false}
driver: careless
signals: {S2: 1, S3: 1}
faults: [remove S3*]
expect:
  events: ["error: E120", "emergency brake: braking curve"]
  between: [2.930, 3.000]
  mode: full supervision
