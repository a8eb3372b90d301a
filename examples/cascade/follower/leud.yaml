format: 1
unit: follower
memories: [memory-a, memory-b]
state: state

cascade:
  master:
    id: 2
    peer: 1
    key_file: ../link.key
    channels: [{local: 127.0.0.1:15141, remote: 127.0.0.1:15041}]

outputs:
  A-infill: {stream: "tcp://127.0.0.1:15131"}

diag:
  listen: 127.0.0.1:15180
