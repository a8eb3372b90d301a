# 54 km/h is 15 m/s, so 5 s are 75 m from the magnets at km 0.500.
format: 1
title: A warning that is not acknowledged brakes the train after 5 s
clause: OR 3.1, 5.6, 5.7
line: lines/spot.yaml
train: {track: main, at: 0.100, facing: up, supervision: spot}
driver: scripted
script:
  - {after: 2s, do: drive 54}
  - {event: emergency brake, expect: {between: [0.575, 0.578], brake: warning not acknowledged}}
