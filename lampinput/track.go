package lampinput

import (
	"time"

	"leud/telegrams/progfile"
)

const (
	// flashEdges proves flashing. With fewer, a lamp that drops out once and then burns out would pass.
	flashEdges = 4
	// toggleEdges, each within a flash phase of the one before, are no longer changes of aspect.
	toggleEdges = 3
	// flickerPulses shorter than settle are no longer noise if each begins within flickerSettles times
	// settle of the end of the one before.
	flickerPulses  = 3
	flickerSettles = 4
)

// edge is a change of level that happened between two readings.
type edge struct{ after, before time.Time }

// track is the history of one lamp: whether it has settled, is steady, flashes or just toggles. Each of its
// times is the one that proves the least, so that a late reply cannot lengthen what was seen.
type track struct {
	seen     bool
	asked    time.Time // of the latest reading
	raw      Level
	rawSince time.Time

	// A burst lasts from a change until a level has stood for settle. It ends as an edge or as a pulse.
	inBurst    bool
	burstAfter time.Time

	settled    bool // the first burst is over
	level      Level
	levelSince time.Time

	edges   [flashEdges]edge // the latest first
	toggles int              // edges in a row, none further than a flash phase from the one before
	regular int              // the last of those that keep the flashing rate
	pulses  int
	pulsed  time.Time

	// steady says that the level has outlasted the longest flash phase, with no room for one in between.
	steady     bool
	steadyFrom time.Time
}

func (t *track) observe(level Level, asked, answered time.Time, timing *progfile.Timing) {
	flash := &timing.Flash
	switch {
	case !t.seen:
		*t = track{seen: true, raw: level, rawSince: answered, inBurst: true}
	case level != t.raw:
		if !t.inBurst {
			t.inBurst, t.burstAfter = true, t.asked
		}
		t.raw, t.rawSince = level, answered
	case !t.steady && asked.After(t.asked) && answered.Sub(t.asked) >= flash.ShortestPhase:
		t.steadyFrom = answered
	}
	t.asked = asked
	if t.inBurst && asked.Sub(t.rawSince) >= timing.Settle {
		t.endBurst(timing)
	}
	if !t.inBurst && asked.Sub(t.steadyFrom) > flash.LongestPhase {
		t.steady = true
	}
}

func (t *track) endBurst(timing *progfile.Timing) {
	t.inBurst = false
	if t.settled && t.raw == t.level {
		if t.burstAfter.Sub(t.pulsed) > flickerSettles*timing.Settle {
			t.pulses = 0
		}
		t.pulses, t.pulsed = t.pulses+1, t.rawSince
		if !t.steady || t.rawSince.Sub(t.burstAfter) >= timing.Flash.ShortestPhase {
			t.steady, t.steadyFrom = false, t.rawSince
		}
		return
	}
	if t.settled {
		t.addEdge(edge{t.burstAfter, t.rawSince}, &timing.Flash)
	}
	t.settled, t.level, t.levelSince = true, t.raw, t.rawSince
	t.steady, t.steadyFrom = false, t.rawSince
}

func (t *track) addEdge(e edge, flash *progfile.Flash) {
	phase, period := t.edges[0], t.edges[1]
	if e.after.Sub(phase.before) > flash.LongestPhase {
		t.toggles, t.regular = 0, 0
	}
	switch {
	case t.raw == Undecided:
		t.regular = 0
	case t.level == Undecided, e.before.Sub(phase.after) < flash.ShortestPhase:
		t.regular = 1
	case t.regular >= 2 && (e.before.Sub(period.after) < flash.ShortestPeriod || e.after.Sub(period.before) > flash.LongestPeriod):
		t.regular = 2
	default:
		t.regular++
	}
	t.toggles++
	copy(t.edges[1:], t.edges[:])
	t.edges[0] = e
}

// restless reports a lamp that toggles or flickers, and so is neither lit nor dark.
func (t *track) restless(timing *progfile.Timing) bool {
	return t.toggles >= toggleEdges && t.inPhase(timing) ||
		t.pulses >= flickerPulses && t.asked.Sub(t.pulsed) <= (flickerSettles+1)*timing.Settle
}

func (t *track) flashing(timing *progfile.Timing) bool {
	return t.regular >= flashEdges && t.inPhase(timing)
}

// inPhase reports whether the last edge may still begin a flash phase. The next one takes settle to show.
func (t *track) inPhase(timing *progfile.Timing) bool {
	limit := timing.Flash.LongestPhase
	if t.inBurst {
		limit += timing.Settle + timing.Flash.ShortestPhase
	}
	return !t.steady && t.asked.Sub(t.levelSince) <= limit
}
