# Lamp currents on an RS-485 bus, a reserve filament and a second channel for orange, night dimming, and
# points that choose between two telegrams for one aspect.
format: 1
unit: currents
header: {M_VERSION: 2.0, NID_C: 453}

currents:
  filament:  # a module that counts 0.1 mA
    scale: 0.1mA
    off: 60mA
    on: 300mA
    over: 900mA
    nominal: 500mA
    night: {off: 60mA, on: 180mA, over: 600mA, nominal: 320mA}

signals:
  A:
    night: {module: contacts, input: 0}
    lamps:
      red:   {module: currents, input_register: 0, current: filament}
      green: {module: currents, input_register: 1, current: filament}
      orange:
        {module: currents, input_register: 2, current: filament,
         reserve: {module: currents, input_register: 3, current: filament},
         second: {module: contacts, input: 1, inverted: true}}
    aspects:
      stop:  {lit: [red]}
      slow:  {lit: [green, orange]}
      clear: {lit: [green]}

criteria:
  W3:
    contacts:
      left:  {module: contacts, input: 2}
      right: {module: contacts, input: 3}
    states:
      left:  {lit: [left]}
      right: {lit: [right]}

shared:
  - &stop {authority: {V_MAIN: 0, L_ENDSECTION: 0}}
  - &track
    - gradients: {steps: [{D_GRADIENT: 0, Q_GDIR: downhill, G_A: 4 ‰}]}
    - speeds: {steps: [{D_STATIC: 0, V_STATIC: 90 km/h}]}

outputs:
  A-balise:
    type: balise
    signal: A
    cable_open: {module: contacts, input: 4}
    cable_shorted: {module: contacts, input: 5}
    header: {NID_BG: 401, N_PIG: 0, N_TOTAL: 0}
    fault: {packets: [*stop, default]}
    telegrams:
      stop:  {packets: [*stop]}
      slow:
        signal: W3
        telegrams:
          left:  {packets: [authority: {V_MAIN: 40 km/h, L_ENDSECTION: 620 m}, *track]}
          right: {packets: [authority: {V_MAIN: 40 km/h, L_ENDSECTION: 800 m}, *track]}
      clear: {packets: [authority: {V_MAIN: 90 km/h, L_ENDSECTION: 1600 m}, *track]}
