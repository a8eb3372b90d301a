format: 1
title: A signal that falls back to stop brings the curve back
clause: OR 4.14.3
line: lines/block.yaml
train: {track: main, at: 0.950, facing: up, service_brake: false}
driver: careless
signals: {S2: 1}
script:
  - {at: 1.350, expect: {display: released}, do: show S2 stop}
expect:
  events: ["release: withdrawn", "emergency brake: braking curve"]
  between: [1.700, 1.741]
  protected: true
