# Over 705 m an error of 5 % is 35 m, and the confidence interval 20 m.
format: 1
title: A distant group that an odometry error puts outside its window is still used
clause: OR 4.16.3
line: lines/block.yaml
train: {track: main, at: 1.650, facing: up, odometry: +5 %}
signals: {S2: 1, S3: 1}
script:
  - {at: 1.710, do: drive 50}
  - {at: 2.420, expect: {events: ["error: E120", "authority: 600 m"], display: E120, brake: none}, do: end}
