package onboard

import (
	"math"

	"leud/onboard/units"
)

// Curves is the speeds that are supervised at one place (OR 4.9). Above Warning the horn sounds, above Service
// the train is braked down to Permitted, and above Emergency it is stopped.
type Curves struct{ Permitted, Warning, Service, Emergency units.Speed }

func (a Curves) lowest(b Curves) Curves {
	return Curves{min(a.Permitted, b.Permitted), min(a.Warning, b.Warning), min(a.Service, b.Service), min(a.Emergency, b.Emergency)}
}

func (a Curves) highest(b Curves) Curves {
	return Curves{max(a.Permitted, b.Permitted), max(a.Warning, b.Warning), max(a.Service, b.Service), max(a.Emergency, b.Emergency)}
}

// Ceiling gives the curves over a constant permitted speed.
func (v *Vehicle) Ceiling(speed units.Speed) Curves {
	m := &v.Margins[len(v.Margins)-1]
	for i := range v.Margins {
		if speed <= v.Margins[i].UpTo {
			m = &v.Margins[i]
			break
		}
	}
	return Curves{speed, speed + m.Warning, speed + m.Service, speed + m.Emergency}
}

// beneath gives the curves under an emergency curve. Close to a stop the margins shrink with it, for
// otherwise the permitted speed would reach zero long before the target.
func (v *Vehicle) beneath(emergency units.Speed) Curves {
	permitted, m, below := units.Speed(0), &v.Margins[0], units.Speed(math.Inf(-1))
	for i := range v.Margins {
		if band := &v.Margins[i]; emergency-band.Emergency > below {
			permitted, m, below = min(emergency-band.Emergency, band.UpTo), band, band.UpTo
		}
	}
	permitted = max(permitted, emergency/2)
	share := min(1, (emergency-permitted)/m.Emergency)
	return Curves{permitted, permitted + m.Warning*share, permitted + m.Service*share, emergency}
}

// leastDeceleration stands in where the gradient outweighs the brakes, and makes the curve a crawl.
const leastDeceleration = 0.001

// braking is the course of an emergency brake, in metres and seconds (OR 2.6.1, PR 7.5).
type braking struct {
	// Before the brakes act, delay passes; in it the train gains speed and runs extra beyond its first speed's way.
	delay, gain, extra float64
	deceleration       float64
}

func (v *Vehicle) braking(m *BrakeModel, g units.Gradient) braking {
	cut, reaction, pull := v.TractionCut.Seconds(), m.Reaction.Seconds(), float64(g.Pull())
	rolling := max(pull, 0) // uphill, nothing is counted on until the brakes act
	powered := float64(v.Traction) + rolling
	return braking{
		delay: cut + reaction, gain: powered*cut + rolling*reaction, extra: powered*cut*(cut/2+reaction) + rolling*reaction*reaction/2,
		deceleration: max(float64(m.Deceleration)-pull, leastDeceleration),
	}
}

// BrakingDistance gives how far a train runs from an emergency brake order until it is down to a speed.
func (v *Vehicle) BrakingDistance(m BrakeModel, from, to units.Speed, g units.Gradient) units.Distance {
	b, first, last := v.braking(&m, g), from.MetresPerSecond(), to.MetresPerSecond()
	highest := first + b.gain
	return units.Distance(first*b.delay + b.extra + (highest*highest-last*last)/(2*b.deceleration))
}

// readingFor is speedFor in the readings of an odometer that is as low as it may be. The confidence interval
// covers only the position, and the way to stop grows with the square of the speed.
func (b braking) readingFor(distance units.Distance, to units.Speed) units.Speed {
	return b.speedFor(distance, to/(1-OdometryTolerance)) * (1 - OdometryTolerance)
}

// speedFor is the reverse of BrakingDistance.
func (b braking) speedFor(distance units.Distance, to units.Speed) units.Speed {
	last, lag := to.MetresPerSecond(), b.deceleration*b.delay
	square := lag*lag + last*last + 2*b.deceleration*(float64(distance)-b.extra+b.gain*b.delay)
	return units.MetresPerSecond(max(0, math.Sqrt(max(0, square))-lag-b.gain))
}
