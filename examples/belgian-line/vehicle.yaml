# Made-up main-line trains. What is left out is as in the ZBMS operating rules.
format: 1
max_speed: 160 km/h
brake_models:
  100: {reaction: 4s, deceleration: 0.75 m/s²}
  135: {reaction: 3s, deceleration: 1.0 m/s²}
