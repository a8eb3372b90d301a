package lampinput

import (
	"slices"
	"time"

	"leud/telegrams/progfile"
)

// feedBeats is how often the life counter must move before a feed is believed. One could be a flipped bit.
const feedBeats = 2

// feed checks an interlocking's aspect code against its complement and its life counter.
type feed struct {
	inputs struct{ code, complement, life int }

	seen  bool
	life  uint16
	asked time.Time // of the latest reading
	moved time.Time // the earliest at which the counter can last have moved
	beats int
	last  Verdict
}

func newFeed(f *progfile.Feed, channels []progfile.Channel) feed {
	var state feed
	if f != nil {
		state.inputs.code = slices.Index(channels, f.Code)
		state.inputs.complement = slices.Index(channels, f.Complement)
		state.inputs.life = slices.Index(channels, f.Life)
	}
	return state
}

func (f *feed) step(now time.Time, readings []Reading, signal *progfile.Signal, timing *progfile.Timing) Verdict {
	s := sample{fresh: now.Add(-timing.Stale), asked: now}
	code := s.value(&readings[f.inputs.code])
	complement := s.value(&readings[f.inputs.complement])
	life := s.value(&readings[f.inputs.life])
	switch {
	case s.failed:
		f.seen, f.beats = false, 0
		return Verdict{Cause: s.cause}
	case !f.seen:
		f.seen, f.moved, f.last = true, s.asked, Verdict{}
	case life != f.life:
		f.beats, f.moved = min(f.beats+1, feedBeats), f.asked
	}
	f.life, f.asked = life, s.asked

	aspect := slices.IndexFunc(signal.Aspects, func(a progfile.Aspect) bool { return slices.Contains(a.Codes, code) })
	switch {
	case now.Sub(f.moved) > signal.Feed.Frozen:
		f.beats, f.last = 0, Verdict{Cause: FeedFrozen}
	case complement != ^code:
		f.beats, f.last = 0, Verdict{Cause: FeedComplement}
	case aspect < 0:
		f.beats, f.last = 0, Verdict{Cause: FeedCode}
	case f.beats == feedBeats:
		f.last = Verdict{Certainty: Proven, Aspect: aspect}
	}
	return f.last
}
