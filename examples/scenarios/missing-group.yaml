# The group is 595 m after the distant group. Its window ends where 0.98 d - 5 m = 595 m, at d = 612.2 m; the front is
# then at km 3.0142, and runs up to 1.6 m more in the cycle.
format: 1
title: A train that misses the group of a main signal is stopped as its window ends
clause: OR 4.16.2, 4.16.3
line: lines/block.yaml
train: {track: main, at: 2.350, facing: up}
signals: {S3: 1}
faults: [remove S3]
script:
  - {event: "error: E120", expect: {between: [3.014, 3.017], brake: linking error}}
