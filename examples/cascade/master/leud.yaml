format: 1
unit: master
memories: [memory-a, memory-b]
state: state

modules:
  io: {modbus: "tcp://127.0.0.1:15020", id: 1}

cascade:
  followers:
    follower:
      id: 1
      peer: 2
      key_file: ../link.key  # make it with: leuctl keygen --link link
      channels: [{local: 127.0.0.1:15041, remote: 127.0.0.1:15141}]

outputs:
  A-balise: {stream: "tcp://127.0.0.1:15031"}

diag:
  listen: 127.0.0.1:15080
