# Belgian main signals for the normal track and, with flashing lamps, for the opposite track.
format: 1
unit: belgian
header: {M_VERSION: 2.0, NID_C: 255}

signals:
  N1:
    template: belgian-main
    lamps:
      red:          {module: io, input: 0}
      green:        {module: io, input: 1}
      yellow_right: {module: io, input: 2}
      yellow_low:   {module: io, input: 3}
      white:        {module: io, input: 4}
      chevron:      {module: io, input: 5}
      digit4:       {module: io, input: 6}
  NX1:
    template: belgian-opposite
    lamps:
      red:          {module: io, input: 8}
      green:        {module: io, input: 9}
      yellow_right: {module: io, input: 10}
      yellow_low:   {module: io, input: 11}
      white:        {module: io, input: 12}
      chevron:      {module: io, input: 13}
      digit4:       {module: io, input: 14}

shared:
  - &stop {authority: {V_MAIN: 0, L_ENDSECTION: 0}}
  - &track
    - gradients: {steps: [{D_GRADIENT: 0, Q_GDIR: downhill, G_A: 4 ‰}]}
    - speeds: {steps: [{D_STATIC: 0, V_STATIC: 160 km/h}]}

outputs:
  N1-balise:
    type: balise
    signal: N1
    header: {NID_BG: 301, N_PIG: 0, N_TOTAL: 0}
    fault: {packets: [*stop, default]}
    telegrams: &telegrams
      stop:                       {packets: [*stop]}
      shunt:                      {packets: [*stop]}
      double-yellow-40:           {packets: [authority: {V_MAIN: 40 km/h, L_ENDSECTION: 1300 m}, *track]}
      double-yellow:              {packets: [authority: {V_MAIN: 160 km/h, L_ENDSECTION: 1300 m}, *track]}
      green-yellow-vertical-40:   {packets: [authority: {V_MAIN: 40 km/h, L_ENDSECTION: 1800 m}, *track]}
      green-yellow-vertical:      {packets: [authority: {V_MAIN: 160 km/h, L_ENDSECTION: 1800 m}, *track]}
      green-yellow-horizontal-40: {packets: [authority: {V_MAIN: 40 km/h, V_EMA: 40 km/h, L_ENDSECTION: 1300 m}, *track]}
      green-yellow-horizontal:    {packets: [authority: {V_MAIN: 160 km/h, V_EMA: 60 km/h, L_ENDSECTION: 1300 m}, *track]}
      green-40:                   {packets: [authority: {V_MAIN: 40 km/h, L_ENDSECTION: 2600 m}, *track]}
      green:                      {packets: [authority: {V_MAIN: 160 km/h, L_ENDSECTION: 2600 m}, *track]}
  NX1-balise:
    type: balise
    signal: NX1
    header: {NID_BG: 302, N_PIG: 0, N_TOTAL: 0}
    fault: {packets: [*stop, default]}
    telegrams: *telegrams
