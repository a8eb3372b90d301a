package eventlog

import (
	"cmp"
	"slices"
	"time"
)

// Each subject may have a burst of records, and then one for each interval.
const (
	burst    = 60
	interval = 5 * time.Second
)

// Folder thins out a storm of events. The latest event of a subject is always let through in the end, so
// the state that a storm leaves behind is on record. The zero value is ready.
type Folder struct{ subjects map[subject]*allowance }

type subject struct {
	kind        Kind
	name, alarm string
}

type allowance struct {
	spentUntil time.Time // as if the records had come one to an interval
	waiting    *Event
}

func (a *allowance) take(now time.Time) bool {
	if a.spentUntil.Sub(now) > (burst-1)*interval {
		return false
	}
	if a.spentUntil.Before(now) {
		a.spentUntil = now
	}
	a.spentUntil = a.spentUntil.Add(interval)
	return true
}

// Add reports whether the event is to be recorded now. Otherwise it, or a later one, comes from Due.
func (f *Folder) Add(now time.Time, e Event) bool {
	key := subject{kind: e.Kind, name: e.Subject}
	if e.Kind == Raised || e.Kind == Cleared {
		key = subject{Raised, e.Subject, e.Value}
	}
	if f.subjects == nil {
		f.subjects = map[subject]*allowance{}
	}
	a := f.subjects[key]
	if a == nil {
		a = &allowance{}
		f.subjects[key] = a
	}
	if a.waiting == nil && a.take(now) {
		return true
	}
	if a.waiting != nil {
		e.Folded = a.waiting.Folded + 1
	}
	a.waiting = &e
	return false
}

// Due gives the held events whose turn has come, or all of them.
func (f *Folder) Due(now time.Time, all bool) (events []Event) {
	for _, a := range f.subjects {
		if a.waiting != nil && (all || a.take(now)) {
			events, a.waiting = append(events, *a.waiting), nil
		}
	}
	slices.SortFunc(events, func(a, b Event) int { return cmp.Or(a.Time.Compare(b.Time), cmp.Compare(a.Subject, b.Subject)) })
	return events
}
