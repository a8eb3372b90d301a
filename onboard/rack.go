package onboard

import (
	"fmt"
	"time"

	"leud/onboard/units"
)

// Rack is the mode of service that the track has ordered (PR 6.26).
type Rack struct {
	// Class is from 1 to 3, by the gradient. 0 is adhesion.
	Class  int
	Uphill bool
}

func (r Rack) String() string {
	switch {
	case r.Class == 0:
		return "adhesion"
	case r.Uphill:
		return fmt.Sprintf("class %d uphill", r.Class)
	}
	return fmt.Sprintf("class %d downhill", r.Class)
}

// RackSpeed gives the vehicle's highest speed in a mode of service (PR 6.28).
func (v *Vehicle) RackSpeed(r Rack) units.Speed {
	switch {
	case r.Class == 0:
		return v.MaxSpeed
	case r.Uphill:
		return v.RackUp
	}
	return v.RackDown[min(max(r.Class, 1), len(v.RackDown))-1]
}

type rackState struct {
	Rack
	// byMagnets says that the computer answers for the mode, which was given with that side leading.
	byMagnets bool
	side      side
	agreedAt  time.Duration
	// differs says that the vehicle has not followed in time.
	differs bool
}

func (c *Computer) changeRack(to *Rack, byMagnets bool) {
	if to != nil && *to != c.rack.Rack {
		c.rack.Rack, c.rack.byMagnets, c.rack.side = *to, byMagnets && to.Class > 0, c.heading
		c.tell(RackEvent, to.String())
	}
}

func (c *Computer) watchRack(in *Input) {
	r := &c.rack
	if in.OnRack == (r.Class > 0) || !c.mode.driven() {
		r.agreedAt, r.differs = c.now, false
	} else if !r.differs && c.now-r.agreedAt > c.vehicle.RackSwitch {
		r.differs = true
		if c.tell(RackEvent, "the vehicle is in the other mode"); r.byMagnets {
			c.brake(RackModeWrong)
		}
	}
	if r.Class > 0 && c.mode.driven() && c.speed > c.vehicle.RackSpeed(r.Rack) {
		c.brake(RackOverspeed)
	}
}
