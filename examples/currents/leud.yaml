format: 1
unit: currents
memories: [memory-a, memory-b]
state: state

modules:
  # On a real unit the port is rtu:///dev/ttyS1 or the like. `leusim lamps` puts a pty at this path.
  currents: {modbus: "rtu://bus", id: 1}
  contacts: {modbus: "rtu://bus", id: 2}

outputs:
  A-balise: {stream: "tcp://127.0.0.1:15031"}

diag:
  listen: 127.0.0.1:15080
