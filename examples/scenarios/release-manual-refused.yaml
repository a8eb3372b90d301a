format: 1
title: A release by hand is refused too early, too fast, too hastily and twice
clause: OR 5.4, 6.3
line: lines/block.yaml
train: {track: main, at: 2.350, facing: up}
driver: scripted
script:
  - {after: 2s, do: drive 9}
  - {at: 2.420, do: drive 35}
  - {at: 2.700, do: press release}
  - {at: 2.810, expect: {display: release offered}, do: [press release, drive 20]}
  - {at: 2.860, do: press release confirm}
  - {at: 2.880, do: act release}
  - {at: 2.920, do: [press release, brake]}
expect: {events: ["error: E4", "error: E2", "error: E1", "release: manual", "error: E3"]}
