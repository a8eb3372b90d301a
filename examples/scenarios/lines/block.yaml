# A level line with a signal for each way of release. The target of S2 lies 41 m beyond it, at km 1.741.
format: 1
name: Block line
region: 453
tracks: {main: {from: 0.000, to: 5.000}}
speeds: [{from: 0.000, speed: 60 km/h}, {from: 0.500, to: 0.600, speed: 30 km/h}]
gradients: [{from: 0.000, gradient: 0 ‰}]
buffers: {End: {track: main, at: 5.000}}

shared: [&up {track: main, facing: up}]
signals:
  S1: {<<: *up, id: 1, at: 0.200, danger: 0.300, routes: [{aspect: 1, to: S2}]}
  S2: {<<: *up, id: 2, at: 1.700, danger: 1.760, release: {loop: 400 m, gaps: [{from: 1.500, to: 1.520}]}, routes: [{aspect: 1, to: S3}]}
  S3: {<<: *up, id: 3, at: 3.000, danger: 3.200, release: {manual: 200 m}, routes: [{aspect: 1, to: S4}]}
  S4: {<<: *up, id: 4, at: 4.200, danger: 4.300, routes: [{aspect: 6, to: End}]}
groups:
  S2*: {id: 12, kind: distant, signal: S2, track: main, at: 1.000}
  S3*: {id: 13, kind: distant, signal: S3, track: main, at: 2.400}
  S4*: {id: 14, kind: distant, signal: S4, track: main, at: 3.600}
  S4-infill: {id: 24, kind: infill, signal: S4, track: main, at: 3.950}
  end: {id: 25, kind: calibration, track: main, at: 4.970}
