# Swiss system N with two digits. The aspects of the digits that are not wired drop out.
format: 1
unit: swiss-n
header: {M_VERSION: 2.0, NID_C: 453}

signals:
  N:
    template: swiss-n
    lamps:
      red:         {module: io, input: 0}
      orange:      {module: io, input: 1}
      green:       {module: io, input: 2}
      occupied:    {module: io, input: 3}
      short_route: {module: io, input: 4}
      digit6:      {module: io, input: 5}
      digit9:      {module: io, input: 6}

shared:
  - &stop {authority: {V_MAIN: 0, L_ENDSECTION: 0}}
  - &track
    - gradients: {steps: [{D_GRADIENT: 0, Q_GDIR: downhill, G_A: 4 ‰}]}
    - speeds: {steps: [{D_STATIC: 0, V_STATIC: 140 km/h}]}

outputs:
  N-balise:
    type: balise
    signal: N
    header: {NID_BG: 201, N_PIG: 0, N_TOTAL: 0}
    fault: {packets: [*stop, default]}
    telegrams:
      stop:        {packets: [*stop]}
      auxiliary:   {packets: [authority: {V_MAIN: 20 km/h, L_ENDSECTION: 1200 m}, *track]}
      occupied:    {packets: [authority: {V_MAIN: 20 km/h, L_ENDSECTION: 600 m}, *track]}
      short-route: {packets: [authority: {V_MAIN: 40 km/h, L_ENDSECTION: 400 m}, *track]}
      warning:     {packets: [authority: {V_MAIN: 140 km/h, L_ENDSECTION: 1200 m}, *track]}
      apply-60:    {packets: [authority: {V_MAIN: 60 km/h, L_ENDSECTION: 2400 m}, *track]}
      announce-60: {packets: [authority: {V_MAIN: 140 km/h, V_EMA: 60 km/h, L_ENDSECTION: 1200 m}, *track]}
      apply-90:    {packets: [authority: {V_MAIN: 90 km/h, L_ENDSECTION: 2400 m}, *track]}
      announce-90: {packets: [authority: {V_MAIN: 140 km/h, V_EMA: 90 km/h, L_ENDSECTION: 1200 m}, *track]}
      clear:       {packets: [authority: {V_MAIN: 140 km/h, L_ENDSECTION: 2400 m}, *track]}
