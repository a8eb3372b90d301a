package diag

import (
	"encoding/json"
	"iter"
	"slices"
	"sync"
	"time"

	"leud/diag/eventlog"
)

const (
	// recentEvents is how many events are kept in RAM.
	recentEvents = 200
	// staleAfter is the age at which a status says nothing of the present.
	staleAfter = 2 * time.Second
)

// View is all that the ports can reach of a unit: copies, which the daemon publishes. So no client can hold
// up the unit, let alone change it.
type View struct {
	mu       sync.Mutex
	status   *Status
	json     func() []byte
	recent   []eventlog.Event
	recorded uint64
	history  iter.Seq2[eventlog.Event, error]
	changed  chan struct{}
}

// NewView gives a View that shows a first status.
func NewView(first *Status) *View {
	v := &View{changed: make(chan struct{})}
	v.Publish(first)
	return v
}

// Publish replaces the status.
func (v *View) Publish(status *Status) {
	v.mu.Lock()
	defer v.mu.Unlock()
	v.status, v.json = status, sync.OnceValue(func() []byte {
		text, _ := json.Marshal(status) // it holds nothing that cannot be marshalled
		return text
	})
	close(v.changed)
	v.changed = make(chan struct{})
}

// Record adds an event, which streams pass on with the next status.
func (v *View) Record(e eventlog.Event) {
	v.mu.Lock()
	defer v.mu.Unlock()
	v.recent, v.recorded = append(v.recent[max(0, len(v.recent)+1-recentEvents):], e), v.recorded+1
}

// SetHistory says where older events come from. With nil, there are only the recent ones.
func (v *View) SetHistory(history iter.Seq2[eventlog.Event, error]) {
	v.mu.Lock()
	defer v.mu.Unlock()
	v.history = history
}

// Status gives the latest status.
func (v *View) Status() *Status {
	v.mu.Lock()
	defer v.mu.Unlock()
	return v.status
}

func (v *View) statusJSON() []byte {
	v.mu.Lock()
	marshal := v.json
	v.mu.Unlock()
	return marshal()
}

// healthy is false also when the daemon has stopped publishing.
func (s *Status) healthy() bool { return s.State == OK && time.Since(s.Time) < staleAfter }

// news is what a stream has not yet sent.
type news struct {
	status   func() []byte
	events   []eventlog.Event
	recorded uint64
	changed  <-chan struct{}
}

func (v *View) since(recorded uint64) news {
	v.mu.Lock()
	defer v.mu.Unlock()
	unseen := int(min(v.recorded-recorded, uint64(len(v.recent))))
	return news{v.json, slices.Clone(v.recent[len(v.recent)-unseen:]), v.recorded, v.changed}
}

func (v *View) events() iter.Seq2[eventlog.Event, error] {
	v.mu.Lock()
	defer v.mu.Unlock()
	if v.history != nil {
		return v.history
	}
	recent := slices.Clone(v.recent)
	return func(yield func(eventlog.Event, error) bool) {
		for _, e := range recent {
			if !yield(e, nil) {
				return
			}
		}
	}
}
