format: 1
unit: gpio-spi
memories: [memory-a, memory-b]
state: state

outputs:
  A-balise: {spi: /dev/spidev0.0, readback: miso}

enable: {gpio: GPIO4}
realtime: {priority: 50, lock_memory: true}
