format: 1
unit: mixed-gauge
memories: [memory-a, memory-b]
state: state

modules:
  io: {modbus: "tcp://127.0.0.1:15020", id: 1}

outputs:
  A-first: {stream: "tcp://127.0.0.1:15031"}
  A-second: {stream: "tcp://127.0.0.1:15032"}
  A-loop: {stream: "tcp://127.0.0.1:15033"}

diag:
  listen: 127.0.0.1:15080
