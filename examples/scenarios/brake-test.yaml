format: 1
title: The daily brake test is first asked for, and then enforced
clause: OR 5.1.4
line: lines/block.yaml
train: {track: main, at: 0.050, facing: up, since_brake_test: 23h}
script:
  - {after: 2s, do: skip 2h}
  - {at: 0.070, expect: {events: ["error: E900"]}, do: [skip 12h, brake]}
  - {event: "error: E901", do: press confirm}
  - {after: 1s, expect: {display: brake test demanded}, do: drive 5}
  - {event: emergency brake, expect: {brake: brake test overdue}, do: brake}
  - {after: 4s, do: act reset}
  - {after: 2s, do: act test}
  - {after: 2s, expect: {brake: brake test}, do: act reset}
  - {after: 2s, do: drive 5}
  - {at: 0.100, expect: {brake: none}, do: end}
