package rack

import (
	"time"

	"periph.io/x/conn/v3/gpio"
	"periph.io/x/conn/v3/gpio/gpioreg"
	"periph.io/x/conn/v3/gpio/gpiotest"

	"leud/telegrams/progfile"
)

// pin is a test pin whose level is that of a channel of the field.
type pin struct {
	*gpiotest.Pin
	rack    *Rack
	channel int
}

func (p pin) Read() gpio.Level {
	p.rack.mu.Lock()
	defer p.rack.mu.Unlock()
	return p.rack.field.Value(time.Now(), p.channel) == 1
}

// RegisterPins gives this process the unit's pins, and an enable pin unless that is empty. Pins cannot be
// handed to another process, so it is for a daemon that runs in this one.
func (r *Rack) RegisterPins(enable string) error {
	for i, c := range r.field.Channels() {
		if c.Table != progfile.GPIO {
			continue
		}
		if err := gpioreg.Register(pin{&gpiotest.Pin{N: c.Pin, EdgesChan: make(chan gpio.Level)}, r, i}); err != nil {
			return err
		}
	}
	if enable == "" {
		return nil
	}
	return gpioreg.Register(&gpiotest.Pin{N: enable})
}
