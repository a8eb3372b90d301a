# A descent, and a temporary restriction beyond it. That is revoked too early, so that the revocation shows.
format: 1
name: Line with works
region: 453
tracks: {main: {from: 0.000, to: 4.500}}
speeds: [{from: 0.000, speed: 50 km/h}]
gradients: [{from: 0.000, gradient: 0 ‰}, {from: 0.400, gradient: -20 ‰}, {from: 1.500, gradient: 0 ‰}]
restrictions: {works: {from: 2.300, to: 2.700, speed: 20 km/h, number: 1}}
signals:
  S1: {id: 1, track: main, at: 0.200, facing: up, danger: 0.300, routes: [{aspect: 1, to: S2}]}
  S2: {id: 2, track: main, at: 4.000, facing: up, danger: 4.100}
groups:
  works-ahead: {id: 31, kind: restriction, restriction: works, track: main, at: 1.900, facing: up}
  works-over:  {id: 32, kind: revocation, restriction: works, track: main, at: 2.500, facing: up}
  S2*: {id: 12, kind: distant, signal: S2, track: main, at: 3.300}
