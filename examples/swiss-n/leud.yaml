format: 1
unit: swiss-n
memories: [memory-a, memory-b]
state: state

modules:
  io: {modbus: "tcp://127.0.0.1:15020", id: 1}

outputs:
  N-balise: {stream: "tcp://127.0.0.1:15031"}

diag:
  listen: 127.0.0.1:15080
