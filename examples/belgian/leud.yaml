format: 1
unit: belgian
memories: [memory-a, memory-b]
state: state

modules:
  io: {modbus: "tcp://127.0.0.1:15020", id: 1}

outputs:
  N1-balise: {stream: "tcp://127.0.0.1:15031"}
  NX1-balise: {stream: "tcp://127.0.0.1:15032"}

diag:
  listen: 127.0.0.1:15080
