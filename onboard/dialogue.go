package onboard

import (
	"time"

	"leud/onboard/units"
)

const (
	lengthStep, longestTrain units.Distance = 10, 750
	dialoguePatience                        = 20 * time.Second
)

// trainData is what the driver has entered. It is offered again after a change of cab.
type trainData struct {
	model  *BrakeModel
	length units.Distance
	// confirmed says that it has been entered in this cab.
	confirmed bool
}

// step is a step of the dialogue of OR 5.1.3 and 5.1.6. Each value is entered, and then checked.
type step uint8

const (
	noDialogue step = iota
	testDisplay
	enterModel
	checkModel
	enterLength
	checkLength
	enterSupervision
	checkSupervision
)

type dialogue struct {
	step      step
	pressedAt time.Duration
	model     int
	length    units.Distance
	spot      bool
}

// begin offers the data entered last, or else the safest.
func (d *dialogue) begin(c *Computer, first step) {
	*d = dialogue{step: first, pressedAt: c.now, length: longestTrain, spot: c.spot}
	for i := range c.vehicle.BrakeModels {
		if c.train.model == &c.vehicle.BrakeModels[i] {
			d.model, d.length = i, c.train.length
		}
	}
}

// watch drops what has been entered if the train starts or the driver stops.
func (d *dialogue) watch(c *Computer) {
	if d.step <= testDisplay || !c.moving() && c.now-d.pressedAt <= dialoguePatience {
		return
	}
	if d.begin(c, enterModel); c.mode != StandBy {
		d.step = noDialogue
	}
}

func (d *dialogue) press(c *Computer, key Key) {
	if d.pressedAt = c.now; key == ConfirmKey {
		d.confirm(c)
		return
	}
	by := 1
	if key == DownKey {
		by = -1
	}
	switch d.step {
	case enterModel, checkModel:
		d.step, d.model = enterModel, min(max(d.model+by, 0), len(c.vehicle.BrakeModels)-1)
	case enterLength, checkLength:
		d.step, d.length = enterLength, min(max(d.length+units.Distance(by)*lengthStep, lengthStep), longestTrain)
	case enterSupervision, checkSupervision:
		d.step, d.spot = enterSupervision, !d.spot
	}
}

func (d *dialogue) confirm(c *Computer) {
	switch model := &c.vehicle.BrakeModels[d.model]; {
	case d.step == checkLength && !model.Allows(d.length): // OR 2.6.2
		d.step = enterModel
		c.refuse(notAllowed)
	// The supervision is chosen only the first time (OR 3.3.2).
	case d.step == checkSupervision, d.step == checkLength && c.train.model != nil:
		if d.step == checkSupervision {
			c.spot = d.spot
		}
		if d.step, c.train = noDialogue, (trainData{model, d.length, true}); c.mode == StandBy {
			c.setOut()
		}
	default:
		d.step++
	}
}
