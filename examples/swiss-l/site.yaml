# Swiss system L: a main signal with the next one's distant signal on its mast, a combined signal, and the
# control light of a level crossing. The distances are made up.
format: 1
unit: swiss-l
header: {M_VERSION: 2.0, NID_C: 453}

signals:
  A:
    template: swiss-l-main
    with: [auxiliary-flashing]
    lamps:
      red:         {module: io, input: 0}
      reserve_red: {module: io, input: 1}
      green:       {module: io, input: 2}
      green2:      {module: io, input: 3}
      green3:      {module: io, input: 4}
      orange:      {module: io, input: 5}
      orange2:     {module: io, input: 6}
      auxiliary:   {module: io, input: 7}
      occupied:    {module: io, input: 8}
  B*:
    template: swiss-l-distant
    with: [dark]
    lamps:
      orange_left:  {module: io, input: 9}
      orange_right: {module: io, input: 10}
      orange_low:   {module: io, input: 11}
      green_left:   {module: io, input: 12}
      green_right:  {module: io, input: 13}
  C:
    template: swiss-l-combined
    lamps:
      red:          {module: io, input: 14}
      green:        {module: io, input: 15}
      green2:       {module: io, input: 16}
      green_left:   {module: io, input: 17}
      orange:       {module: io, input: 18}
      orange_left:  {module: io, input: 19}
      orange_right: {module: io, input: 20}
  LX:
    template: crossing-light
    lamps:
      light: {module: io, input: 21}

shared:
  - &stop {authority: {V_MAIN: 0, L_ENDSECTION: 0}}
  - &track
    - gradients: {steps: [{D_GRADIENT: 0, Q_GDIR: downhill, G_A: 4 ‰}]}
    - speeds: {steps: [{D_STATIC: 0, V_STATIC: 120 km/h}]}

outputs:
  A-balise:
    type: balise
    signal: A
    header: {NID_BG: 101, N_PIG: 0, N_TOTAL: 0}
    fault: {packets: [*stop, default]}
    telegrams:
      stop:               {packets: [*stop]}
      auxiliary:          {packets: [authority: {V_MAIN: 20 km/h, L_ENDSECTION: 1000 m}, *track]}
      auxiliary-flashing: {packets: [authority: {V_MAIN: 20 km/h, L_ENDSECTION: 1000 m}, *track]}
      6-occupied:         {packets: [authority: {V_MAIN: 20 km/h, L_ENDSECTION: 300 m}, *track]}
      2-occupied:         {packets: [authority: {V_MAIN: 20 km/h, L_ENDSECTION: 600 m}, *track]}
      6:                  {packets: [authority: {V_MAIN: 40 km/h, L_ENDSECTION: 300 m}, *track]}
      2:                  {packets: [authority: {V_MAIN: 40 km/h, L_ENDSECTION: 1000 m}, *track]}
      3:                  {packets: [authority: {V_MAIN: 60 km/h, L_ENDSECTION: 1000 m}, *track]}
      5:                  {packets: [authority: {V_MAIN: 90 km/h, L_ENDSECTION: 1000 m}, *track]}
      1:                
        signal: B*
        telegrams:
          warning: {packets: [authority: {V_MAIN: 120 km/h, L_ENDSECTION: 1000 m}, *track]}
          dark:    {packets: [authority: {V_MAIN: 120 km/h, L_ENDSECTION: 1000 m}, *track]}
          2*:      {packets: [authority: {V_MAIN: 120 km/h, V_EMA: 40 km/h, L_ENDSECTION: 1000 m}, *track]}
          3*:      {packets: [authority: {V_MAIN: 120 km/h, V_EMA: 60 km/h, L_ENDSECTION: 1000 m}, *track]}
          5*:      {packets: [authority: {V_MAIN: 120 km/h, V_EMA: 90 km/h, L_ENDSECTION: 1000 m}, *track]}
          1*:      {packets: [authority: {V_MAIN: 120 km/h, L_ENDSECTION: 2100 m}, *track]}
  C-balise:
    type: balise
    signal: C
    header: {NID_BG: 102, N_PIG: 0, N_TOTAL: 0}
    fault: {packets: [*stop, default]}
    telegrams:
      stop:    {packets: [*stop]}
      6:       {packets: [authority: {V_MAIN: 40 km/h, L_ENDSECTION: 300 m}, *track]}
      2:       {packets: [authority: {V_MAIN: 40 km/h, L_ENDSECTION: 900 m}, *track]}
      warning: {packets: [authority: {V_MAIN: 120 km/h, L_ENDSECTION: 900 m}, *track]}
      3:       {packets: [authority: {V_MAIN: 60 km/h, L_ENDSECTION: 1800 m}, *track]}
      2*:      {packets: [authority: {V_MAIN: 120 km/h, V_EMA: 40 km/h, L_ENDSECTION: 900 m}, *track]}
      3*:      {packets: [authority: {V_MAIN: 120 km/h, V_EMA: 60 km/h, L_ENDSECTION: 900 m}, *track]}
      1*:      {packets: [authority: {V_MAIN: 120 km/h, L_ENDSECTION: 1800 m}, *track]}
      1:       {packets: [authority: {V_MAIN: 120 km/h, L_ENDSECTION: 1800 m}, *track]}
  LX-balise:
    type: balise
    signal: LX
    header: {NID_BG: 103, N_PIG: 0, N_TOTAL: 0}
    fault: {packets: [&slow {restriction: {NID_TSR: 1, D_TSR: 295 m, L_TSR: 10 m, Q_FRONT: front, V_TSR: 10 km/h}}, default]}
    telegrams:
      unprotected: {packets: [*slow]}
      protected:   {packets: [revocation: {NID_TSR: 1}]}
