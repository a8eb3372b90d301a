# One direction of a made-up Belgian main line, with a loop line at its station. The telegrams are standard ETCS
# Level 1. The payloads of packet 44 are made up too, and stand for a supplier's.
format: 1
name: Ligne 999
system: etcs
region: 255
settings: {release_speed: 30 km/h}
trains: {shortest: 50 m, longest: 300 m, vehicle: vehicle.yaml}

tracks:
  west:    {from: 10.000, to: 14.500}
  through: {from: 14.500, to: 16.300}
  loop:    {from: 14.500, to: 16.300}
  east:    {from: 16.300, to: 20.500}
points:
  01A: {toe: west, straight: through, branch: loop, clear: 60 m, speed: 40 km/h}
  02A: {toe: east, straight: through, branch: loop, clear: 60 m, speed: 40 km/h}
speeds:
  - {from: 10.000, speed: 140 km/h}
  - {from: 17.400, to: 17.900, speed: 110 km/h}
  - {from: 14.500, to: 16.300, speed: 60 km/h, tracks: loop}
gradients:
  - {from: 10.000, gradient: 3 ‰}
  - {from: 13.000, gradient: -4 ‰}
  - {from: 15.000, gradient: 0 ‰}
  - {from: 18.500, gradient: 5 ‰}

shared:
  - &signal {template: belgian-main, facing: up}
  - &payloads {fault: "0000 0001", stop: "0000 0001", double-yellow: "0101 0010", green: "1111 0100"}

signals:
  B105: {<<: *signal, id: 1, track: west, at: 10.500, danger: 10.700, national: {NID_XUSER: 13, bits: *payloads},
         routes: [{aspect: double-yellow, to: B123}, {aspect: green, to: B123, next: proceed}]}
  B123:
    <<: *signal
    id: 2
    track: west
    at: 12.300
    danger: 12.500
    national: {NID_XUSER: 13, bits: {<<: *payloads, green-yellow-horizontal: "0110 0011"}}
    routes:
      - {aspect: double-yellow, to: C-1}
      - {aspect: green-yellow-horizontal, to: C-1, next: [double-yellow-40]}
      - {aspect: green, to: C-1, next: [double-yellow, green]}
  C-1:
    <<: *signal
    id: 3
    role: entry
    track: west
    at: 14.200
    danger: 14.500
    stops: [shunt]
    routes:
      - {aspect: double-yellow-40, to: E-2}
      - {aspect: double-yellow, to: E-1}
      - {aspect: green, to: E-1, next: proceed}
  E-1: {<<: *signal, id: 4, role: exit, track: through, at: 16.080, danger: 16.240,
        routes: [{aspect: double-yellow, to: B182}, {aspect: green, to: B182, next: proceed}]}
  E-2: {<<: *signal, id: 5, role: exit, track: loop, at: 16.080, danger: 16.240,
        routes: [{aspect: double-yellow-40, to: B182}, {aspect: green-40, to: B182, next: proceed}]}
  B182: {<<: *signal, id: 6, track: east, at: 18.200, danger: 18.400, national: {NID_XUSER: 13, bits: {fault: "0000 0001", stop: "0000 0001", double-yellow: "0101 0010"}},
         routes: [{aspect: double-yellow, to: B200}]}
  B200: {<<: *signal, id: 7, track: east, at: 20.000, danger: 20.200}
