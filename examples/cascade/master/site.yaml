# The unit that reads the signal.
format: 1
unit: master
header: {M_VERSION: 2.0, NID_C: 453}

signals:
  A:
    lamps:
      red:    {module: io, input: 0}
      green:  {module: io, input: 1}
      orange: {module: io, input: 2}
    aspects:
      stop:  {lit: [red]}
      slow:  {lit: [green, orange]}
      clear: {lit: [green]}

shared:
  - &stop {authority: {V_MAIN: 0, L_ENDSECTION: 0}}
  - &track
    - gradients: {steps: [{D_GRADIENT: 0, Q_GDIR: downhill, G_A: 4 ‰}]}
    - speeds: {steps: [{D_STATIC: 0, V_STATIC: 90 km/h}]}

outputs:
  A-balise:
    type: balise
    signal: A
    header: {NID_BG: 601, N_PIG: 0, N_TOTAL: 0}
    fault: {packets: [*stop, default]}
    telegrams:
      stop:  {packets: [*stop]}
      slow:  {packets: [authority: {V_MAIN: 40 km/h, L_ENDSECTION: 800 m}, *track]}
      clear: {packets: [authority: {V_MAIN: 90 km/h, L_ENDSECTION: 1600 m}, *track]}
