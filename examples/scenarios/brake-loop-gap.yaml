# The gap ends at km 1.520, and the antenna is 2 m behind the front.
format: 1
title: After a stop in a gap of the loop, its stop telegram brakes the train at once
clause: OR 4.15.3, 5.7
line: lines/block.yaml
train: {track: main, at: 0.950, facing: up}
driver: scripted
script:
  - {after: 2s, do: drive 9}
  - {at: 1.508, do: brake}
  - {stopped: 2s, expect: {display: no loop}, do: drive 9}
  - {event: "error: E133", expect: {between: [1.522, 1.524], brake: departure prevention}}
