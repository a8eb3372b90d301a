format: 1
title: A train is stopped at a red signal and released by the loop
clause: OR 4.14.3, 4.15.1
line: lines/block.yaml
train: {track: main, at: 0.150, facing: up}
signals: {S1: 1}
script:
  - {stopped: 5s, expect: {between: [1.690, 1.700], display: departure prevented}, do: show S2 1}
  - {after: 1s, expect: {display: released}}
expect:
  events: ["release: loop", "passed: S2 at 1", stopped]
  never: [service brake, emergency brake, error]
  between: [2.990, 3.000]
