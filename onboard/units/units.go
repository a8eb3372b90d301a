// Package units holds the quantities of train running as types, so that km/h never meets m/s.
package units

import (
	"math"
	"strconv"
	"time"
)

// Distance is in metres.
type Distance float64

// Speed is in km/h.
type Speed float64

// Acceleration is in m/s².
type Acceleration float64

// Gradient is in ‰, and positive uphill.
type Gradient float64

const gravity = 9.81

// MetresPerSecond makes a Speed.
func MetresPerSecond(v float64) Speed { return Speed(v * 3.6) }

// MetresPerSecond gives the speed for use in a formula.
func (s Speed) MetresPerSecond() float64 { return float64(s) / 3.6 }

// During gives the distance that is run in a time.
func (s Speed) During(d time.Duration) Distance { return Distance(s.MetresPerSecond() * d.Seconds()) }

// During gives the speed that is gained in a time.
func (a Acceleration) During(d time.Duration) Speed { return MetresPerSecond(float64(a) * d.Seconds()) }

// Pull gives the acceleration of a train that rolls freely. It is negative uphill.
func (g Gradient) Pull() Acceleration { return Acceleration(-gravity * float64(g) / 1000) }

// Abs gives the distance without its sign.
func (d Distance) Abs() Distance { return Distance(math.Abs(float64(d))) }

func (d Distance) String() string     { return show(float64(d), 10, " m") }
func (s Speed) String() string        { return show(float64(s), 10, " km/h") }
func (a Acceleration) String() string { return show(float64(a), 100, " m/s²") }
func (g Gradient) String() string     { return show(float64(g), 10, " ‰") }

func show(value, fineness float64, unit string) string {
	return strconv.FormatFloat(math.Round(value*fineness)/fineness+0, 'f', -1, 64) + unit // adding 0 removes the sign of -0
}
