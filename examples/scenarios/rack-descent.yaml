format: 1
title: On the way down, the least excess over the rack speed stops the train
clause: PR 6.28.3
line: ../valley/line.yaml
train: {track: dossen, at: 7.060, facing: down}
signals: {DX: 1}
script:
  - {at: 6.450, expect: {events: ["rack: class 1 downhill"], never: [emergency brake]}, do: drive 35}
  - {event: emergency brake, expect: {speed: {above: 30 km/h, below: 30.5 km/h}, brake: rack overspeed}}
