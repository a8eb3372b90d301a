# A unit that takes the signal's state from its master, and has its own telegrams for it.
format: 1
unit: follower
header: {M_VERSION: 2.0, NID_C: 453}

signals:
  A:
    cascade: {unit: master}
    aspects: [stop, slow, clear]

shared:
  - &stop {authority: {V_MAIN: 0, L_ENDSECTION: 0}}
  - &track
    - gradients: {steps: [{D_GRADIENT: 0, Q_GDIR: downhill, G_A: 4 ‰}]}
    - speeds: {steps: [{D_STATIC: 0, V_STATIC: 90 km/h}]}

outputs:
  A-infill:
    type: balise
    signal: A
    header: {NID_BG: 602, N_PIG: 0, N_TOTAL: 0}
    fault: {packets: [default, &infill {infill: {NID_BG: 601}}, *stop]}
    telegrams:
      stop:  {packets: [*infill, *stop]}
      slow:  {packets: [*infill, authority: {V_MAIN: 40 km/h, L_ENDSECTION: 800 m}, *track]}
      clear: {packets: [*infill, authority: {V_MAIN: 90 km/h, L_ENDSECTION: 1600 m}, *track]}
