// Package cascade passes signal states from a master unit to its followers, and their reports back. It never
// passes a telegram: each unit selects from its own memories. It reads no clock and has no socket.
package cascade

import (
	"maps"
	"slices"
	"sync"
	"time"

	"leud/lampinput"
	"leud/telegrams/progfile"
)

const (
	reportEvery = time.Second
	// reportLife is how long a follower's report is shown without being renewed.
	reportLife = 3 * reportEvery
	maxReports = 256
	// MaxReport is the size of the largest report.
	MaxReport = 750
)

// Relay is one unit's place in a cascade. It is safe for any goroutine, and holds its lock only to copy.
type Relay struct {
	mu   sync.Mutex
	unit string

	data    *progfile.Unit
	signals []relayed
	changes int

	// above is the units between this one and the top, and hops the links that each cascaded signal has crossed.
	above []digest
	hops  map[string]uint8

	reports map[string]Report
}

type relayed struct {
	name, definition digest
	reading          int // of a cascaded signal, or -1
	verdict          lampinput.Verdict
	at               time.Time
	hops             uint8
}

// Report is what a unit tells its masters of itself.
type Report struct {
	Master string
	Text   []byte

	at   time.Time
	hops uint8
}

// NewRelay gives the Relay of a unit.
func NewRelay(unit string) *Relay {
	return &Relay{unit: unit, hops: map[string]uint8{}, reports: map[string]Report{}}
}

// Publish takes the outcome of a step, and reports whether a verdict has changed. Without verdicts, as when
// the memories are not sound, no signal has an aspect. It allocates only for new data.
func (r *Relay) Publish(now time.Time, data *progfile.Unit, verdicts []lampinput.Verdict, readings []lampinput.Reading) (changed bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if changed = data != r.data; changed {
		r.adopt(data)
	}
	for i := range r.signals {
		s, verdict := &r.signals[i], lampinput.Verdict{}
		if s.at, s.hops = now, 0; verdicts != nil && verdicts[i].Certainty != lampinput.Unknown {
			if verdict = verdicts[i]; s.reading >= 0 {
				s.at, s.hops = readings[s.reading].Asked, r.hops[data.Signals[i].Name]
			}
		}
		changed, s.verdict = changed || s.verdict != verdict, verdict
	}
	if changed {
		r.changes++
	}
	return changed
}

func (r *Relay) adopt(data *progfile.Unit) {
	if r.data, r.signals = data, nil; data == nil {
		return
	}
	channels := data.Channels()
	for i := range data.Signals {
		s := &data.Signals[i]
		r.signals = append(r.signals, relayed{name: digestOf(s.Name), definition: definition(data, s), reading: slices.Index(channels, s.CascadeChannel())})
	}
}

// Report sets what this unit tells its master.
func (r *Relay) Report(now time.Time, text []byte) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.reports[r.unit] = Report{Text: text, at: now}
}

// Followers gives the reports of the units below this one, by name.
func (r *Relay) Followers(now time.Time) map[string]Report {
	reports := r.freshReports(now)
	delete(reports, r.unit)
	return reports
}

func (r *Relay) freshReports(now time.Time) map[string]Report {
	r.mu.Lock()
	defer r.mu.Unlock()
	maps.DeleteFunc(r.reports, func(_ string, report Report) bool { return now.Sub(report.at) > reportLife })
	return maps.Clone(r.reports)
}
