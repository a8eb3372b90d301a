package onboard

import (
	"leud/onboard/units"
	"leud/telegrams/etcs"
)

// zbms is this project's own packet 44; docs/packets.md has its layout.
type zbms struct {
	given bool
	// fault tells the unit's fault telegram from the balise's default telegram.
	fault       bool
	supervision supervisionChange
	order       Magnet
	release     release
	// cancelsLoops says that any loops which are not announced here are behind.
	cancelsLoops bool
	opposite     *announcement
	rack         *Rack
	lacksSlope   bool
}

// supervisionChange is a value of M_SUPERVISION.
type supervisionChange uint64

const (
	unchanged supervisionChange = iota
	toContinuous
	toSpot
)

// releaseMethod is a value of M_RELEASE.
type releaseMethod uint64

const (
	byLoop releaseMethod = iota + 1
	byHand
)

// release is how a train gets past the end of its authority once the signal has cleared (OR 4.14).
type release struct {
	method releaseMethod
	// zone ends at the target. speed holds after a release by hand.
	zone               units.Distance
	speed              units.Speed
	byBalise, approach bool
}

// read adds a packet. Of several in one group, each can give a part.
func (z *zbms) read(f etcs.Fields, region uint16) {
	const faultTelegram, oppositeLoop, uphill = 1, 2, 2
	z.given, z.fault = true, z.fault || f.Value("M_TELEGRAM") == faultTelegram
	z.supervision = max(z.supervision, supervisionChange(f.Value("M_SUPERVISION")))
	if order := f.Value("M_SPOT"); order != 0 {
		z.order = Magnet{Order: SpotOrder(order), Speed: speedOf(f, "V_SPOT")}
	}
	r := release{releaseMethod(f.Value("M_RELEASE")), distanceOf(f, "L_RELEASE"), speedOf(f, "V_RELEASE"), f.Value("Q_BALISE") == 1, f.Value("Q_APPROACH") == 1}
	if r != (release{}) {
		z.release = r
	}
	if z.cancelsLoops = z.cancelsLoops || f.Value("M_LOOPS") != 0; f.Value("M_LOOPS") == oppositeLoop {
		z.opposite = &announcement{groupID{region, uint16(f.Value("NID_LOOP"))}, uint8(f.Value("Q_SSCODE")), nominal}
	}
	if mode := f.Value("M_RACK"); mode != 0 {
		z.rack = &Rack{Class: int(mode - 1), Uphill: f.Value("M_SLOPE") == uphill}
		z.lacksSlope = z.rack.Class > 0 && f.Value("M_SLOPE") == 0
	}
}
