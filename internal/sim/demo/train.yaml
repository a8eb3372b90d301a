format: 1
title: A train is stopped at a red signal and released by the loop
line:
  format: 1
  name: Demo
  region: 453
  tracks: {main: {from: 0.000, to: 2.000}}
  speeds: [{from: 0.000, speed: 60 km/h}]
  gradients: [{from: 0.000, gradient: -5 ‰}]
  signals:
    A: {id: 101, track: main, at: 0.900, facing: up, danger: 0.960, target: 0.900, release: {loop: 300 m}, routes: [{aspect: 1, to: B}]}
    B: {id: 102, track: main, at: 1.800, facing: up, danger: 1.900}
  groups:
    A*: {id: 111, kind: distant, signal: A, track: main, at: 0.100}
train: {track: main, at: 0.080, facing: up}
script:
  - {event: authority, do: careless}
  - {stopped: 1s, expect: {brake: braking curve, protected: true}, do: [brake, act reset]}
  - {after: 5s, expect: {display: departure prevented}, do: [show A 1, careful]}
  - {at: 1.000, do: end}
expect: {events: ["release: loop", "passed: A at 1"]}
