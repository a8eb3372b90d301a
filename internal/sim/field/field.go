// Package field simulates a unit's signals and the wiring from them to its channels. It reads no clock, so
// it serves real and virtual time alike.
package field

import (
	"math/rand/v2"
	"slices"
	"time"

	"periph.io/x/conn/v3/physic"

	"leud/telegrams/progfile"
)

// Field is not for use by two goroutines at once.
type Field struct {
	Unit    *progfile.Unit
	Signals []Signal
	Outputs []Output
	Night   bool
	// Each lamp switches at a random time within Stagger of its order, and then chatters for Bounce.
	Stagger, Bounce time.Duration
	// The flasher runs freely: it is on for the first OnPhase of each Period.
	Period, OnPhase time.Duration

	epoch    time.Time
	random   *rand.Rand
	channels []progfile.Channel
	taps     [][]func(time.Time) uint16 // by channel
}

// Signal is a signal's lamps and what its feed says.
type Signal struct {
	Lamps   []Lamp
	Code    uint16
	Command [progfile.AspectBytes]byte
	// BadComplement and Frozen are faults of the feed. A frozen feed keeps what it said at FrozenAt.
	BadComplement bool
	frozenAt      time.Time
	frozenCode    uint16
}

// Lamp is one lamp circuit.
type Lamp struct {
	Faults
	need, before progfile.Need
	switched     time.Time
}

// Faults is what is wrong with a lamp circuit.
type Faults struct {
	MainBurnt, ReserveBurnt, FlasherStuck bool
	// MainReads and SecondReads stick a channel at Lit or Dark.
	MainReads, SecondReads progfile.Need
	// Current, if set, flows in place of the usual one while the lamp is lit.
	Current *physic.ElectricCurrent
}

// Output is the state of an output's supervision inputs.
type Output struct{ Open, Shorted, ModemFailed bool }

// lifeEvery is how often a feed's life counter moves.
const lifeEvery = 50 * time.Millisecond

// New gives a field whose signals have long been at their first aspects.
func New(unit *progfile.Unit, now time.Time, random *rand.Rand) *Field {
	flash := unit.Timing.Flash
	f := &Field{
		Unit: unit, Signals: make([]Signal, len(unit.Signals)), Outputs: make([]Output, len(unit.Outputs)),
		Period: min(max(time.Second, flash.ShortestPeriod*11/10), flash.LongestPeriod*19/20), epoch: now, random: random, channels: unit.Channels(),
	}
	f.OnPhase, f.taps = f.Period/2, make([][]func(time.Time) uint16, len(f.channels))
	for i := range unit.Signals {
		f.Signals[i].Lamps = make([]Lamp, len(unit.Signals[i].Lamps))
		f.Show(now.Add(-time.Hour), i, 0)
		f.wireSignal(&unit.Signals[i], &f.Signals[i])
	}
	for i := range unit.Outputs {
		d, o := &unit.Outputs[i], &f.Outputs[i]
		f.wire(d.Open, nil, func(time.Time) bool { return o.Open })
		f.wire(d.Shorted, nil, func(time.Time) bool { return o.Shorted })
		f.wire(d.ModemOK, nil, func(time.Time) bool { return !o.ModemFailed })
	}
	return f
}

func (f *Field) tap(c progfile.Channel, value func(time.Time) uint16) {
	i := slices.Index(f.channels, c)
	f.taps[i] = append(f.taps[i], value)
}

func (f *Field) wireSignal(d *progfile.Signal, s *Signal) {
	f.wire(d.Night, nil, func(time.Time) bool { return f.Night })
	for i := range d.Lamps {
		wiring, l := &d.Lamps[i], &s.Lamps[i]
		stuck := func(reads progfile.Need, on bool) bool { return reads == progfile.Lit || reads == 0 && on }
		reserve := func(now time.Time) bool {
			return wiring.Reserve != nil && l.MainBurnt && !l.ReserveBurnt && f.powered(l, now)
		}
		main := func(now time.Time) bool { return !l.MainBurnt && f.powered(l, now) }
		f.wire(&wiring.Main, l, func(now time.Time) bool { return stuck(l.MainReads, main(now)) })
		f.wire(wiring.Reserve, l, reserve)
		f.wire(wiring.Second, l, func(now time.Time) bool { return stuck(l.SecondReads, main(now) || reserve(now)) })
	}
	if d.Feed == nil {
		return
	}
	said := func(now time.Time) (code uint16, at time.Time) {
		if s.frozenAt.IsZero() {
			return s.Code, now
		}
		return s.frozenCode, s.frozenAt
	}
	f.tap(d.Feed.Code, func(now time.Time) uint16 { code, _ := said(now); return code })
	f.tap(d.Feed.Life, func(now time.Time) uint16 {
		_, at := said(now)
		return uint16(at.Sub(f.epoch) / min(lifeEvery, d.Feed.Frozen/4))
	})
	f.tap(d.Feed.Complement, func(now time.Time) uint16 {
		code, _ := said(now)
		if s.BadComplement {
			return code
		}
		return ^code
	})
}

func (f *Field) wire(s *progfile.Sensor, lamp *Lamp, on func(time.Time) bool) {
	if s == nil {
		return
	}
	f.tap(s.Channel, func(now time.Time) uint16 {
		lit, c := on(now), s.Current
		switch {
		case c == nil && lit != s.Inverted:
			return 1 << s.Bit
		case c == nil:
			return 0
		case !lit:
			return uint16(c.Zero)
		}
		levels := c.Day
		if f.Night {
			levels = c.Night
		}
		current := levels.Nominal
		if lamp != nil && lamp.Current != nil {
			current = *lamp.Current
		} else if current == 0 {
			current = min(levels.On*3/2, (levels.On+levels.Over)/2)
		}
		least, most := int64(0), int64(1<<16-1)
		if c.Signed {
			least, most = -1<<15, 1<<15-1
		}
		return uint16(min(max(int64(current/c.Scale)+int64(c.Zero), least), most))
	})
}

// powered reports whether the interlocking is feeding a lamp.
func (f *Field) powered(l *Lamp, now time.Time) bool {
	need, since := l.need, now.Sub(l.switched)
	if since < 0 || since < f.Bounce && uint64(since/time.Millisecond)*0x9E3779B97F4A7C15>>63 == 1 {
		need = l.before
	}
	return need == progfile.Lit || need == progfile.Flashing && (l.FlasherStuck || now.Sub(f.epoch)%f.Period < f.OnPhase)
}

// Show puts up an aspect, in the first of its combinations.
func (f *Field) Show(now time.Time, signal, aspect int) {
	a := &f.Unit.Signals[signal].Aspects[aspect]
	if len(a.Codes) > 0 {
		f.Signals[signal].Code = a.Codes[0]
	}
	if len(a.Commands) > 0 {
		f.Signals[signal].Command = a.Commands[0].Example()
	}
	if len(a.Patterns) > 0 {
		f.Light(now, signal, a.Patterns[0])
	}
}

// Light orders any combination of lamps. A lamp that may be anything is dark.
func (f *Field) Light(now time.Time, signal int, pattern progfile.Pattern) {
	for i, need := range pattern {
		if need == progfile.Any {
			need = progfile.Dark
		}
		if l := &f.Signals[signal].Lamps[i]; l.need != need {
			if !now.Before(l.switched) {
				l.before = l.need
			}
			l.need, l.switched = need, now.Add(time.Duration(f.random.Int64N(int64(f.Stagger)+1)))
		}
	}
}

// Ordered gives the combination that a signal was last ordered to show.
func (f *Field) Ordered(signal int) (pattern progfile.Pattern) {
	for _, l := range f.Signals[signal].Lamps {
		pattern = append(pattern, l.need)
	}
	return pattern
}

// Freeze stops a feed's gateway.
func (s *Signal) Freeze(now time.Time) {
	if s.frozenAt.IsZero() {
		s.frozenAt, s.frozenCode = now, s.Code
	}
}

// Mend removes every fault of a signal.
func (s *Signal) Mend() {
	s.BadComplement, s.frozenAt = false, time.Time{}
	for i := range s.Lamps {
		s.Lamps[i].Faults = Faults{}
	}
}

// Channels is the unit's list of channels.
func (f *Field) Channels() []progfile.Channel { return f.channels }

// Value gives what is on one of the Channels.
func (f *Field) Value(now time.Time, channel int) (value uint16) {
	for _, tap := range f.taps[channel] {
		value |= tap(now)
	}
	return value
}
