// Package clock lets loops pace themselves by the clock. A ticker would lose ticks.
package clock

import (
	"context"
	"time"
)

// Sleeper waits again and again with one timer.
type Sleeper struct{ timer *time.Timer }

// NewSleeper gives a Sleeper for one goroutine.
func NewSleeper() Sleeper { return Sleeper{time.NewTimer(time.Hour)} }

// Until waits for a time, and reports false once the context has ended.
func (s Sleeper) Until(ctx context.Context, t time.Time) bool { return s.UntilOr(ctx, t, nil) }

// For is Until for a duration.
func (s Sleeper) For(ctx context.Context, d time.Duration) bool {
	return s.Until(ctx, time.Now().Add(d))
}

// UntilOr is Until, but also ends early on a signal.
func (s Sleeper) UntilOr(ctx context.Context, t time.Time, wake <-chan struct{}) bool {
	if d := time.Until(t); d > 0 {
		s.timer.Reset(d)
		select {
		case <-ctx.Done():
		case <-s.timer.C:
		case <-wake:
		}
	}
	return ctx.Err() == nil
}

// Wake leaves a signal in a channel that has room for one, and never waits.
func Wake(c chan<- struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}
