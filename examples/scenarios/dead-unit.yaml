format: 1
title: A unit that dies leaves its balises to their default telegrams
clause: PR 6.29
line: lines/block.yaml
train: {track: main, at: 2.350, facing: up}
signals: {S3: 1}
script: [{at: 2.900, do: kill S3}]
expect: {events: ["error: E131", "emergency brake: stop signal"], mode: partial supervision}
