package lampinput

import (
	"math"
	"slices"
	"time"

	"periph.io/x/conn/v3/physic"

	"leud/telegrams/progfile"
)

// Input is a sensor together with the place of its channel among a unit's readings.
type Input struct {
	sensor *progfile.Sensor
	at     int
}

// NewInput binds a sensor, which may be nil, to the unit's list of channels.
func NewInput(sensor *progfile.Sensor, channels []progfile.Channel) Input {
	if sensor == nil {
		return Input{}
	}
	return Input{sensor, slices.Index(channels, sensor.Channel)}
}

// Wired reports whether there is a sensor.
func (in Input) Wired() bool { return in.sensor != nil }

// Reading gives the input's reading among those of its unit.
func (in Input) Reading(readings []Reading) *Reading { return &readings[in.at] }

// Level gives the state of a wired input, and Undecided if its reading is not to be trusted.
func (in Input) Level(now time.Time, readings []Reading, stale time.Duration) Level {
	s := sample{fresh: now.Add(-stale), asked: now}
	if level, _ := s.read(in, readings, false); !s.failed {
		return level
	}
	return Undecided
}

// sample gathers the readings behind one lamp: their common time span and the first thing wrong with them.
type sample struct {
	fresh           time.Time // a reading that was asked for before this is stale
	asked, answered time.Time
	failed          bool
	cause           Cause
}

func (s *sample) fail(cause Cause) {
	if !s.failed {
		s.failed, s.cause = true, cause
	}
}

func (s *sample) value(r *Reading) uint16 {
	switch {
	case r.Asked.Before(s.fresh):
		s.fail(Stale)
	case r.Failed:
		s.fail(InputFailed)
	}
	s.asked, s.answered = earlier(s.asked, r.Asked), later(s.answered, r.Answered)
	return r.Value
}

func (s *sample) read(in Input, readings []Reading, night bool) (Level, physic.ElectricCurrent) {
	value := s.value(in.Reading(readings))
	c := in.sensor.Current
	if c == nil {
		if on := value>>in.sensor.Bit&1 == 1; on != in.sensor.Inverted {
			return On, 0
		}
		return Off, 0
	}
	counts := int32(value)
	if c.Signed {
		counts = int32(int16(value))
	}
	current, levels := physic.ElectricCurrent(counts-c.Zero)*c.Scale, levelsOf(c, night)
	switch {
	case current > levels.Over:
		s.fail(OverCurrent)
	case current < -levels.Off: // a sensor with a live zero has lost its wire
		s.fail(UnderRange)
	case current >= levels.On:
		return On, current
	case current <= levels.Off:
		return Off, current
	}
	return Undecided, current
}

func levelsOf(c *progfile.Current, night bool) *progfile.Levels {
	if night {
		return &c.Night
	}
	return &c.Day
}

// circuit makes one level of a lamp's filaments and channels.
type circuit struct {
	main, reserve, second Input

	current   physic.ElectricCurrent
	onReserve bool
	differs   bool
	differed  time.Time // since when the two channels differ
	drift     drift
}

func (c *circuit) sense(s *sample, readings []Reading, night bool, discrepancy time.Duration) Level {
	level, current := s.read(c.main, readings, night)
	c.current = current
	if c.reserve.Wired() {
		reserve, current := s.read(c.reserve, readings, night)
		if level != On && reserve != Off {
			level, c.current = reserve, current
			c.onReserve = c.onReserve || reserve == On
		} else if level == On {
			c.onReserve = false
		}
	}
	if !c.second.Wired() {
		return level
	}
	second, _ := s.read(c.second, readings, night)
	if second == level || s.failed {
		c.differs = false
		return level
	}
	if !c.differs {
		c.differs, c.differed = true, s.answered
	}
	if s.asked.Sub(c.differed) >= discrepancy {
		s.fail(Discrepancy)
	}
	return Undecided
}

// driftSamples is how many readings of a lit lamp are averaged, which also hides the inrush of a cold filament.
const driftSamples = 100

// drift averages how far a lit lamp is from its nominal current. It keeps its result while the lamp is dark.
type drift struct {
	sum     float64
	count   int
	percent int // of the last full average; 0 while within bounds
}

func (d *drift) add(current physic.ElectricCurrent, c *progfile.Current, night bool) {
	nominal := levelsOf(c, night).Nominal
	if nominal == 0 {
		return
	}
	d.sum += 100 * float64(current-nominal) / float64(nominal)
	if d.count++; d.count < driftSamples {
		return
	}
	mean, limit := d.sum/driftSamples, float64(c.DriftPercent)
	if d.percent != 0 {
		limit *= 0.8 // or a lamp at the limit would raise and clear its warning without end
	}
	*d = drift{}
	if math.Abs(mean) > limit {
		d.percent = int(math.Round(mean))
	}
}
