format: 1
title: A failed level crossing is passed at 10 km/h by the front alone
clause: OR 4.19; PR 6.20
line: ../valley/line.yaml
train: {track: bruegg1, at: 2.280, facing: up}
driver: reckless
signals: {BC1: 1, RU: unprotected}
script: [{at: 3.830, do: end}]
expect:
  events: ["track: restriction to 10 km/h in 450 m, for 10 m", "emergency brake: braking curve"]
  top_speeds: [{between: [3.695, 3.705], below: 15.5 km/h}, {between: [3.760, 3.820], above: 25 km/h}]
  protected: true
