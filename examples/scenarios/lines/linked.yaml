# An electronic interlocking commands S2 over SCI-LS and S3 through a Modbus feed. The unit of the distant group of
# S2 follows that of S2.
format: 1
name: Line with links
region: 453
tracks: {main: {from: 0.000, to: 4.000}}
speeds: [{from: 0.000, speed: 60 km/h}]
gradients: [{from: 0.000, gradient: 0 ‰}]

shared: [&up {track: main, facing: up}]
signals:
  S1: {<<: *up, id: 1, at: 0.200, danger: 0.300, routes: [{aspect: 1, to: S2}]}
  S2: {<<: *up, id: 2, at: 1.500, danger: 1.600, routes: [{aspect: 1, to: S3}],
       source: sci, sci: {name: 99S2, interlocking: IXL1, version: 4}, codes: {stop: 01 ..., 1: 04 ...}}
  S3: {<<: *up, id: 3, at: 2.700, danger: 2.800, routes: [{aspect: 1, to: S4}], source: feed, codes: {stop: 1, 1: 2}}
  S4: {<<: *up, id: 4, at: 3.700, danger: 3.800}
groups:
  S2*: {id: 12, kind: distant, signal: S2, track: main, at: 0.900, unit: outpost}
  S3*: {id: 13, kind: distant, signal: S3, track: main, at: 2.100}
