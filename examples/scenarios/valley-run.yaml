format: 1
title: Into Bruegg, out by the loop, and careless towards a failed crossing
clause: OR 4.14.3, 4.19
line: ../valley/line.yaml
train: {track: lower, at: 1.150, facing: up, brakes: 85}
signals: {BA: 2, RU: unprotected}
script:
  - {stopped: 5s, expect: {track: bruegg2}, do: show BC2 2}
  - {at: 2.800, do: careless}
expect:
  events: ["release: loop", service brake, "emergency brake: braking curve"]
  between: [3.600, 3.700]
  protected: true
