format: 1
unit: swiss-l
memories: [memory-a, memory-b]
state: state

modules:
  io: {modbus: "tcp://127.0.0.1:15020", id: 1}

outputs:
  A-balise: {stream: "tcp://127.0.0.1:15031"}
  C-balise: {stream: "tcp://127.0.0.1:15032"}
  LX-balise: {stream: "tcp://127.0.0.1:15033"}

diag:
  listen: 127.0.0.1:15080
