# Lamp contacts on the pins of a single-board computer, and the line on its SPI port.
format: 1
unit: gpio-spi
header: {M_VERSION: 2.0, NID_C: 453}

signals:
  A:
    lamps:  # each with a second contact that works the other way
      red:   {gpio: GPIO17, active_low: true, pull: up, second: {gpio: GPIO27, pull: up}}
      green: {gpio: GPIO22, active_low: true, pull: up, second: {gpio: GPIO23, pull: up}}
    aspects:
      stop:  {lit: [red]}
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
    blocking: {gpio: GPIO24}
    header: {NID_BG: 801, N_PIG: 0, N_TOTAL: 0}
    fault: {packets: [*stop, default]}
    telegrams:
      stop:  {packets: [*stop]}
      clear: {packets: [authority: {V_MAIN: 90 km/h, L_ENDSECTION: 1600 m}, *track]}
