format: 1
title: Balises take the place of magnets
clause: OR 2.2.1; PR 6.24
line: lines/spot.yaml
train: {track: main, at: 1.600, facing: up, supervision: spot}
script: [{at: 2.200, do: drive 20}]
expect: {events: ["warning: acknowledge", "emergency brake: stop signal"], mode: spot supervision}
