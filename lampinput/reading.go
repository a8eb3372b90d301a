// Package lampinput turns readings of lamp circuits and interlocking feeds into a recognised aspect. It does
// no I/O and reads no clock; the sub-packages do the reading.
package lampinput

import (
	"context"
	"sync"
	"time"

	"leud/internal/clock"
	"leud/telegrams/progfile"
)

// Reading is the latest value of a channel. It was true at some moment between Asked and Answered, and its
// age counts from Asked. The zero Reading is no reading yet.
type Reading struct {
	Value           uint16
	Asked, Answered time.Time
	// Failed says that the source itself reported the channel as unusable.
	Failed bool
}

// Source reads channels into a Board until the context ends.
type Source interface {
	Run(ctx context.Context, board *Board)
	// Trouble gives, by module, why reading fails at present.
	Trouble() map[string]error
}

// Board is where sources leave their readings for the step.
type Board struct {
	mu       sync.Mutex
	readings map[progfile.Channel]Reading
	posted   chan struct{}
}

// NewBoard gives an empty Board.
func NewBoard() *Board {
	return &Board{readings: map[progfile.Channel]Reading{}, posted: make(chan struct{}, 1)}
}

// Post stores the readings of one request, all at once.
func (b *Board) Post(channels []progfile.Channel, readings []Reading) {
	b.mu.Lock()
	for i, channel := range channels {
		b.readings[channel] = readings[i]
	}
	b.mu.Unlock()
	clock.Wake(b.posted)
}

// Posted signals that there are new readings.
func (b *Board) Posted() <-chan struct{} { return b.posted }

// Fetch copies the reading of each channel.
func (b *Board) Fetch(channels []progfile.Channel, into []Reading) {
	b.mu.Lock()
	defer b.mu.Unlock()
	for i, channel := range channels {
		into[i] = b.readings[channel]
	}
}

func earlier(a, b time.Time) time.Time {
	if b.Before(a) {
		return b
	}
	return a
}

func later(a, b time.Time) time.Time {
	if b.After(a) {
		return b
	}
	return a
}
