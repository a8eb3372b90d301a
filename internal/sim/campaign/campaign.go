// Package campaign throws seeded faults at simulated units, and lets an independent judge read their lines.
package campaign

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

// Seed gives one run: its installation, aspects and faults.
type Seed uint64

// seedsPerWorld share an installation, which costs more to compile than to run.
const seedsPerWorld = 16

// Failure is a run that the judge has not passed.
type Failure struct {
	Seed Seed
	// WrongSide is false for a line that was safe but did not recover.
	WrongSide bool
	Text      string
}

// Tally is the result of many runs.
type Tally struct {
	Runs      int
	Simulated time.Duration
	// Telegrams counts the changes on the lines that the judge has read.
	Telegrams int
	Faults    map[string]int
	// Undetectable counts the runs in which a line permitted too much through a failure that compile warns of.
	Undetectable int
	Failures     []Failure
}

// Options says what to run.
type Options struct {
	First   Seed
	Runs    int
	Workers int
	// Done, if set, is called after each run, and Trace for all that happens in it.
	Done  func()
	Trace func(at time.Duration, text string)
}

// maxFailures ends a campaign that has nothing more to show.
const maxFailures = 10

// Run plays the seeds from the first on, until all are done or the context ends.
func Run(ctx context.Context, o Options) (Tally, error) {
	var nextWorld, failures atomic.Uint64
	var workers sync.WaitGroup
	tallies, errs := make([]Tally, max(1, o.Workers)), make([]error, max(1, o.Workers))
	for i := range tallies {
		tally := &tallies[i]
		tally.Faults = map[string]int{}
		workers.Go(func() {
			for errs[i] == nil && ctx.Err() == nil && failures.Load() < maxFailures {
				number := o.First/seedsPerWorld + Seed(nextWorld.Add(1)-1)
				first, end := max(o.First, number*seedsPerWorld), min(o.First+Seed(o.Runs), (number+1)*seedsPerWorld)
				if first >= end {
					return
				}
				before := len(tally.Failures)
				errs[i] = tally.playWorld(first, end, &o)
				failures.Add(uint64(len(tally.Failures) - before))
			}
		})
	}
	workers.Wait()

	total := tallies[0]
	for _, t := range tallies[1:] {
		total.Runs, total.Simulated, total.Telegrams = total.Runs+t.Runs, total.Simulated+t.Simulated, total.Telegrams+t.Telegrams
		total.Undetectable, total.Failures = total.Undetectable+t.Undetectable, append(total.Failures, t.Failures...)
		for name, count := range t.Faults {
			total.Faults[name] += count
		}
	}
	slices.SortFunc(total.Failures, func(a, b Failure) int { return cmp.Compare(a.Seed, b.Seed) })
	return total, cmp.Or(errs...)
}

func (t *Tally) playWorld(first, end Seed, o *Options) error {
	w, err := newWorld(rand.New(rand.NewPCG(uint64(first/seedsPerWorld), 0)))
	if err != nil {
		return err
	}
	if o.Trace != nil {
		o.Trace(0, "the first unit's site file:\n"+w.units[0].text)
	}
	for seed := first; seed < end; seed++ {
		r := &run{world: w, random: rand.New(rand.NewPCG(uint64(seed), 1)), trace: o.Trace, tally: t}
		if err := r.start(); err != nil {
			return err
		}
		if failure := r.play(); failure != nil {
			failure.Seed = seed
			t.Failures = append(t.Failures, *failure)
		}
		t.Runs, t.Simulated, t.Undetectable = t.Runs+1, t.Simulated+r.at, t.Undetectable+min(r.judge.excuses, 1)
		if o.Done != nil {
			o.Done()
		}
	}
	return nil
}
