# One signal from an interlocking's Modbus feed, and one that is commanded over EULYNX SCI-LS and read from
# its lamps as well. The aspect bytes are made up: each railway has its own.
format: 1
unit: interlocking
header: {M_VERSION: 2.0, NID_C: 453}

signals:
  A:
    feed: {module: gateway, code: {holding_register: 0}, complement: {holding_register: 1}, life: {holding_register: 2}}
    aspects:
      stop:  {code: 1}
      slow:  {code: 2}
      clear: {code: 3}
  B:
    sci: {link: ixl, name: 99B, interlocking: IXL1, version: 4}
    lamps:
      red:    {module: io, input: 0}
      green:  {module: io, input: 1}
      orange: {module: io, input: 2}
    aspects:
      stop:  {bytes: 01 ..., lit: [red]}
      slow:  {bytes: 04 FF 04 ..., lit: [green, orange]}
      clear: {bytes: 04 FF FF ..., lit: [green]}

shared:
  - &stop {authority: {V_MAIN: 0, L_ENDSECTION: 0}}
  - &track
    - gradients: {steps: [{D_GRADIENT: 0, Q_GDIR: downhill, G_A: 4 ‰}]}
    - speeds: {steps: [{D_STATIC: 0, V_STATIC: 90 km/h}]}

outputs:
  A-balise:
    type: balise
    signal: A
    header: {NID_BG: 501, N_PIG: 0, N_TOTAL: 0}
    fault: {packets: [*stop, default]}
    telegrams:
      stop:  {packets: [*stop]}
      slow:  {packets: [authority: {V_MAIN: 40 km/h, L_ENDSECTION: 800 m}, *track]}
      clear: {packets: [authority: {V_MAIN: 90 km/h, L_ENDSECTION: 1600 m}, *track]}
  B-balise:
    type: balise
    signal: B
    header: {NID_BG: 502, N_PIG: 0, N_TOTAL: 0}
    fault: {packets: [*stop, default]}
    telegrams:
      stop:  {packets: [*stop]}
      slow:  {packets: [authority: {V_MAIN: 40 km/h, L_ENDSECTION: 800 m}, *track]}
      clear: {packets: [authority: {V_MAIN: 90 km/h, L_ENDSECTION: 1600 m}, *track]}
