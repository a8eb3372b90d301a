package lampinput

import (
	"time"

	"leud/telegrams/progfile"
)

// pattern is one way in which the lamps show an aspect.
type pattern struct {
	aspect  int
	needs   progfile.Pattern
	flashes bool
}

func levelFor(need progfile.Need) Level {
	if need == progfile.Lit {
		return On
	}
	return Off
}

// agrees reports whether the latest readings fit the pattern, however briefly.
func (r *Recogniser) agrees(p *pattern) bool {
	for i, need := range p.needs {
		switch t := &r.lamps[i].track; need {
		case progfile.Any:
		case progfile.Flashing:
			if !t.flashing(r.timing) {
				return false
			}
		default:
			if t.raw != levelFor(need) || t.restless(r.timing) {
				return false
			}
		}
	}
	return true
}

// fixedSince gives the time from which the pattern's lit and dark lamps have all had their settled levels.
func (r *Recogniser) fixedSince(p *pattern) time.Time {
	since := r.began
	for i, need := range p.needs {
		if need == progfile.Lit || need == progfile.Dark {
			since = later(since, r.lamps[i].track.levelSince)
		}
	}
	return since
}

// proven reports whether the lamps show this pattern and can be showing no other aspect.
func (r *Recogniser) proven(p *pattern) bool {
	if !r.agrees(p) {
		return false
	}
	// All lamps must have been seen at their levels over one common stretch, even if they are read apart.
	from, until := r.began, r.answered
	for i, need := range p.needs {
		switch lamp := &r.lamps[i]; {
		case need == progfile.Any:
		case need == progfile.Flashing:
			// Edges from before the other lamps took their levels belong to another aspect.
			if lamp.track.edges[flashEdges-1].before.Add(r.timing.Settle).Before(r.fixedSince(p)) || !r.flashesWithOthers(p, &lamp.track) {
				return false
			}
		case need == progfile.Lit && lamp.mayFlash && !lamp.track.steady:
			return false
		default:
			from, until = later(from, lamp.track.rawSince), earlier(until, lamp.track.asked)
		}
	}
	if until.Sub(from) < r.timing.Settle {
		return false
	}
	for i := range r.patterns {
		if rival := &r.patterns[i]; rival.flashes && rival.aspect != p.aspect && r.possible(rival) && !stills(rival, p) {
			return false
		}
	}
	return true
}

// flashesWithOthers reports whether a lamp has gone on flashing after the pattern's others began. One that has
// just stopped still looks as if it flashed.
func (r *Recogniser) flashesWithOthers(p *pattern, t *track) bool {
	for i, need := range p.needs {
		if need == progfile.Flashing && !t.edges[0].after.After(r.lamps[i].track.edges[flashEdges-2].before) {
			return false
		}
	}
	return true
}

// stills reports whether the rival wants a lamp still that the pattern has seen flashing.
func stills(rival, p *pattern) bool {
	for i, need := range p.needs {
		if need == progfile.Flashing && (rival.needs[i] == progfile.Lit || rival.needs[i] == progfile.Dark) {
			return true
		}
	}
	return false
}

// fits reports whether the lamps that the pattern wants lit or dark may be so.
func (r *Recogniser) fits(p *pattern) bool {
	for i, need := range p.needs {
		raw := r.lamps[i].track.raw
		if (need == progfile.Lit || need == progfile.Dark) && raw != levelFor(need) && raw != Undecided {
			return false
		}
	}
	return true
}

// possible reports whether the lamps may be showing the pattern, proven or not.
func (r *Recogniser) possible(p *pattern) bool {
	if fits := r.fits(p); !fits || !p.flashes {
		return fits
	}
	// One flashing aspect can give way to another unseen, in the phases in which they look alike.
	wait := r.timing.Flash.LongestPhase
	for i := range r.patterns {
		if other := &r.patterns[i]; other.flashes && other.aspect != p.aspect && r.fits(other) {
			wait = 2 * r.timing.Flash.LongestPhase
		}
	}
	// A flashing aspect may begin in either phase, so a lamp's old level rules it out only a phase after
	// the last change of any lamp.
	since := r.fixedSince(p)
	for i := range r.lamps {
		if t := &r.lamps[i].track; !t.restless(r.timing) {
			since = later(since, t.levelSince)
		}
	}
	for i, need := range p.needs {
		t := &r.lamps[i].track
		if need == progfile.Flashing && t.steady && t.asked.Sub(since) > wait {
			return false
		}
	}
	return true
}
