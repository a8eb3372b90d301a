# The antenna reaches the transparent balise with the front at km 0.1997, and leaves it at km 0.2003.
format: 1
title: A signal that falls to stop while the antenna is over its balise stops the train
clause: OR 2.2.2
line: lines/block.yaml
train: {track: main, at: 0.190, facing: up}
driver: scripted
signals: {S1: 1}
script:
  - {after: 2s, do: drive 1}
  - {at: 0.1999, do: show S1 stop}
expect: {brake: stop signal, never: [authority, error]}
