package onboard

import (
	"time"

	"leud/onboard/units"
)

// OdometryTolerance is the share by which the odometer may be wrong. The confidence interval is that share of the
// distance since a group, and the group's accuracy (OR 4.16.3).
const OdometryTolerance = 0.02

const (
	usualAccuracy units.Distance = 5
	// slipShare of the distance under slip is added. After longestSlip the odometry counts as failed.
	slipShare   = 0.25
	longestSlip = 30 * time.Second
)

// side is an end of the vehicle, and the direction in which that end leads.
type side uint8

const (
	sideA side = iota
	sideB
)

type odometry struct {
	odometer units.Distance
	// heading is the side that led in the latest movement, and facing that of the occupied cab.
	heading, facing side
	// slipped adds up the doubt from slipping.
	slipped   units.Distance
	grippedAt time.Duration
}

func (c *Computer) measure(in *Input) {
	run := in.Odometer - c.odometer
	if c.odometer = in.Odometer; run > 0 {
		c.heading = sideA
	} else if run < 0 {
		c.heading = sideB
	}
	if !in.Slipping || !c.moving() {
		c.grippedAt = c.now
	} else if c.slipped += slipShare * run.Abs(); c.now-c.grippedAt > longestSlip {
		c.fail(odometryFailed, "the wheels have slipped for too long")
	}
}

// forward turns a reading of the odometer into one that grows as the occupied cab goes ahead.
func (o *odometry) forward(reading units.Distance) units.Distance {
	if o.facing == sideB {
		return -reading
	}
	return reading
}

// frame ties the positions of track data to the odometer. A linked group ties it anew.
type frame struct {
	// The antenna was at position when the odometer gave reading.
	reading, position units.Distance
	accuracy, slipped units.Distance
}

func (o *odometry) newFrame(reading, accuracy units.Distance) *frame {
	return &frame{reading: reading, accuracy: accuracy, slipped: o.slipped}
}

// locate gives the antenna's position at a reading, and the confidence interval on each side of it.
func (o *odometry) locate(f *frame, reading units.Distance) (position, doubt units.Distance) {
	run := o.forward(reading - f.reading)
	return f.position + run, f.accuracy + OdometryTolerance*run.Abs() + o.slipped - f.slipped
}

// front is locate for the front of the train, now.
func (c *Computer) front(f *frame) (position, doubt units.Distance) {
	position, doubt = c.locate(f, c.odometer)
	return position + c.vehicle.Antenna, doubt
}
