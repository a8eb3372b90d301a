package railway

import (
	"math"
	"time"

	"leud/onboard"
	"leud/onboard/units"
)

// Manner is how a driver drives.
type Manner string

// docs/scenarios.md describes each.
const (
	Careful  Manner = "careful"
	Careless Manner = "careless"
	Reckless Manner = "reckless"
	Cunning  Manner = "cunning"
	Scripted Manner = "scripted"
)

// Manners lists them, the usual one first.
var Manners = []Manner{Careful, Careless, Reckless, Cunning, Scripted}

// A driver confirms after confirmAfter, acknowledges after acknowledgeAfter, and reads an error for readError.
const confirmAfter, acknowledgeAfter, readError = 1200 * time.Millisecond, 2 * time.Second, 3 * time.Second

type driver struct {
	manner   Manner
	scripted control
	// confirmAt is when he will confirm what he has pressed, or 0.
	confirmAt        time.Duration
	shown            onboard.Indication
	shownAt, readyAt time.Duration
	// retries counts his starts against the last metres of a curve.
	retries int
	route   route
}

// Drive sets the manner of driving.
func (w *World) Drive(m Manner) { w.driver.manner = m }

// act presses keys, and confirms them in time.
func (w *World) act(keys ...onboard.Key) {
	w.press(keys...)
	w.driver.confirmAt = w.Now + confirmAfter
}

func (w *World) press(keys ...onboard.Key) { w.input.Keys = append(w.input.Keys, keys...) }

// Busy reports whether the driver is at the keys.
func (w *World) Busy() bool {
	return w.driver.confirmAt != 0 || w.Cab.Mode == onboard.StandBy && !w.NoData
}

func (d *driver) decide(w *World) control {
	display := &w.Cab.Display
	if display.Shows != d.shown {
		d.shown, d.shownAt = display.Shows, w.Now
	}
	attentive := d.manner != Careless && d.manner != Scripted
	switch shownFor := w.Now - d.shownAt; {
	case d.confirmAt != 0 && w.Now >= d.confirmAt:
		d.confirmAt = 0
		w.press(onboard.ConfirmKey)
	case d.confirmAt != 0:
	case w.Cab.Mode == onboard.StandBy && !w.NoData && !display.BrakeLamp:
		w.enterData(display)
	case attentive && d.shown == onboard.WarningShown && shownFor >= acknowledgeAfter:
		w.press(onboard.AcknowledgeKey)
	case attentive && d.shown == onboard.ErrorShown && shownFor >= readError:
		w.press(onboard.ConfirmKey)
	case d.manner == Reckless || d.manner == Cunning:
		d.pressOn(w)
	}

	if w.Now == 0 || w.Cab.Mode == onboard.StandBy && !w.NoData {
		d.readyAt = w.Now + time.Second // time to see what the cab makes of a loop
	}
	switch {
	case d.manner == Scripted:
		return d.scripted
	case w.Now < d.readyAt:
		return control{}
	case d.manner == Careful:
		return control{speed: d.route.speed(w)}
	case d.manner == Cunning && w.Cab.Emergency == "" && w.Speed > 0 && w.input.Speed > w.Cab.Curves.Emergency-1:
		// A descent stops a reckless driver at chance places. This one gets to each curve at the highest speed.
		return control{speed: w.Speed}
	}
	return control{flatOut: true}
}

func (w *World) enterData(d *onboard.Display) {
	const lengthStep = 10
	wanted, presses := d.Value, 1
	switch d.Shows {
	case onboard.EnterBrakes:
		wanted = w.Brakes.Percent
	case onboard.EnterLength:
		wanted = lengthStep * int(math.Ceil(float64(w.Length)/lengthStep))
		presses = max(wanted-d.Value, d.Value-wanted) / lengthStep
	case onboard.EnterSupervision:
		wanted = map[bool]int{false: 1, true: 3}[w.Spot]
	}
	if wanted == d.Value {
		w.press(onboard.ConfirmKey)
		return
	}
	for range presses {
		w.press(map[bool]onboard.Key{true: onboard.UpKey, false: onboard.DownKey}[wanted > d.Value])
	}
}

// pressOn does all that the keys allow to get further: it releases by hand whatever the signal shows, and resets
// each brake but one that leaves no doubt.
func (d *driver) pressOn(w *World) {
	const mostRetries = 2
	switch cause := w.Cab.Emergency; {
	case cause == "" && w.Cab.Display.Beneath == onboard.ReleaseOffered && w.input.Speed < w.Line.Settings.Release-units.Speed(3):
		w.act(onboard.ReleaseKey)
	case w.Speed != 0 || cause != onboard.Overspeed && cause != onboard.BrakingCurve && cause != onboard.RackOverspeed && cause != onboard.RolledBack:
	case cause == onboard.BrakingCurve && w.Cab.Curves.Emergency < w.Vehicle.Approach:
		if d.retries++; d.retries <= mostRetries {
			w.act(onboard.ResetKey)
		}
	default:
		w.act(onboard.ResetKey)
	}
}
