format: 1
title: A train that sets out in shunting is stopped at the clear signal
clause: OR 4.2.4, 5.7
line: lines/block.yaml
train: {track: main, at: 0.150, facing: up}
driver: scripted
signals: {S1: 1}
script:
  - {after: 2s, do: act shunt}
  - {after: 2s, expect: {display: shunting 30}, do: drive 25}
expect:
  events: ["error: E108", "emergency brake: shunting forbidden"]
  mode: shunting
