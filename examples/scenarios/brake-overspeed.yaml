# The margins are 3, 4 and 5 km/h up to 35 km/h, and 4, 5 and 7 up to 55. This vehicle can only cut its traction.
format: 1
title: A train that runs away downhill is stopped 7 km/h over the limit
clause: OR 4.9, 5.7
line: lines/works.yaml
train: {track: main, at: 0.150, facing: up, service_brake: false}
driver: careless
signals: {S1: 1}
script:
  - {event: "warning: overspeed", expect: {speed: {above: 13 km/h, below: 13.3 km/h}}}
  - {event: "warning: overspeed", expect: {speed: {above: 54 km/h, below: 54.3 km/h}}}
  - {event: service brake, expect: {speed: {above: 55 km/h, below: 55.3 km/h}}}
  - {event: emergency brake, expect: {speed: {above: 57 km/h, below: 57.3 km/h}, brake: overspeed}}
expect: {mode: full supervision, protected: true}
