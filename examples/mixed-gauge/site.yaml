# Two transparent balises of one group, which switch together and agree on their message counters, and a loop
# whose announcement is checked.
format: 1
unit: mixed-gauge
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
  - &announce {loop_announcement: {NID_LOOP: 7, D_LOOP: 400 m, L_LOOP: 350 m, Q_LOOPDIR: same, Q_SSCODE: 5}}
  - &infill {infill: {NID_BG: 701}}

outputs:
  A-first:
    type: balise
    signal: A
    header: {NID_BG: 701, N_PIG: 0, N_TOTAL: 1}
    fault: {packets: [*stop, default]}
    telegrams:
      stop:  {packets: [*stop]}
      slow:  {packets: [authority: {V_MAIN: 40 km/h, L_ENDSECTION: 800 m}, *track]}
      clear: {packets: [authority: {V_MAIN: 90 km/h, L_ENDSECTION: 1600 m}, *track]}
  A-second:
    type: balise
    signal: A
    header: {NID_BG: 701, N_PIG: 1, N_TOTAL: 1}
    fault: {packets: [default]}
    telegrams:
      stop:  {packets: []}
      slow:  {packets: [*announce]}
      clear: {packets: [*announce]}
  A-loop:
    type: loop
    signal: A
    code: 5
    announced_by: A-second
    modem_ok: {module: io, input: 3}
    header: {NID_LOOP: 7}
    fault: {packets: [default, *infill, *stop]}
    telegrams:
      stop:  {packets: [*infill, *stop]}
      slow:  {packets: [*infill, authority: {V_MAIN: 40 km/h, L_ENDSECTION: 800 m}, *track]}
      clear: {packets: [*infill, authority: {V_MAIN: 90 km/h, L_ENDSECTION: 1600 m}, *track]}
