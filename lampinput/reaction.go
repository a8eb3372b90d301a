package lampinput

import (
	"time"

	"leud/telegrams/progfile"
)

// Reaction is the longest that Step can go on giving an aspect which the signal no longer shows, counted to
// the first step after it. For a cascaded signal it counts from the reaction of the unit that reads it.
func Reaction(signal *progfile.Signal, timing *progfile.Timing) (reaction time.Duration) {
	for i := range signal.Lamps {
		if reaction = max(reaction, timing.Stale+timing.Settle); signal.MayFlash(i) {
			// A lamp that starts or stops flashing looks as before for up to one phase.
			reaction = 2*(timing.Stale+timing.Settle) + timing.Flash.LongestPhase
		}
	}
	switch {
	case signal.Feed != nil:
		return max(reaction, signal.Feed.Frozen+timing.Stale)
	case signal.SCI != nil:
		return max(reaction, signal.SCI.Timeout)
	case signal.Cascade != nil:
		return signal.Cascade.MaxAge()
	}
	return reaction
}
