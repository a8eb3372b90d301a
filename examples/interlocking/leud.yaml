format: 1
unit: interlocking
memories: [memory-a, memory-b]
state: state

modules:
  io:      {modbus: "tcp://127.0.0.1:15020"}
  gateway: {modbus: "tcp://127.0.0.1:15021"}

interlockings:
  ixl:
    id: 0x62
    peer: 0x61
    key_file: link.key  # make it with: leuctl keygen --link link
    channels:
      - {local: 127.0.0.1:15041, remote: 127.0.0.1:15051}
      - {local: 127.0.0.1:15042, remote: 127.0.0.1:15052}

outputs:
  A-balise: {stream: "tcp://127.0.0.1:15031"}
  B-balise: {stream: "tcp://127.0.0.1:15032"}

diag:
  listen: 127.0.0.1:15080
