format: 1
title: The same group changes back to spot supervision, and the magnets count again
clause: OR 3.3.4; PR 6.2.3
line: lines/spot.yaml
train: {track: main, at: 4.550, facing: down}
signals: {D: 1}
expect:
  events: ["mode: full supervision", "mode: spot supervision", magnets N-distant, "warning: acknowledge"]
  never: [emergency brake]
  between: [1.200, 1.210]
