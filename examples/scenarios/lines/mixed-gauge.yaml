# Three rails. The group of S2 has a second transparent balise for standard-gauge trains; its payloads are made up.
format: 1
name: Mixed-gauge line
region: 453
tracks: {main: {from: 0.000, to: 2.500}}
speeds: [{from: 0.000, speed: 50 km/h}]
gradients: [{from: 0.000, gradient: 0 ‰}]

shared: [&up {track: main, facing: up}]
signals:
  S1: {<<: *up, id: 1, at: 0.200, danger: 0.300, routes: [{aspect: 1, to: S2}],
       national: {NID_XUSER: 400, bits: {stop: "0000", 1: "1011", fault: "0000"}}}
  S2: {<<: *up, id: 2, at: 1.200, danger: 1.300, routes: [{aspect: [1, 2], to: S3}],
       national: {NID_XUSER: 2, own_balise: true, bits: {stop: "0001 0001", 1: "1110 1110", 2: "0110 0110", fault: "0001 0001"}}}
  S3: {<<: *up, id: 3, at: 2.200, danger: 2.300}
groups:
  S2*: {id: 12, kind: distant, signal: S2, track: main, at: 0.700}
