// Package batch works through a list on every core, in constant memory, and keeps its order.
package batch

import (
	"bufio"
	"errors"
	"io"
	"iter"
	"runtime"
)

// ahead is how many items may be in work at once.
const ahead = 256

// Result is what one item gives: text for the output, and something to report.
type Result struct {
	Text string
	// Remarks are reported. Failed counts the item as bad.
	Remarks []error
	Failed  bool
}

// Fail is the result of an item that gives only an error.
func Fail(err error) Result { return Result{Remarks: []error{err}, Failed: true} }

// ErrFailed says that some item was bad.
var ErrFailed = errors.New("an item failed")

// Run writes each item's result as soon as it and those before it are done, so it also serves a pipe that
// is fed one line at a time.
func Run[Item any](items iter.Seq[Item], work func(Item) Result, out io.Writer, report func(error)) error {
	type job struct {
		item   Item
		result chan Result
	}
	jobs, order, quit := make(chan job, ahead), make(chan chan Result, ahead), make(chan struct{})
	defer close(quit)
	go func() {
		defer close(jobs)
		defer close(order)
		for item := range items {
			j := job{item, make(chan Result, 1)}
			select {
			case order <- j.result:
				jobs <- j
			case <-quit:
				return
			}
		}
	}()
	for range runtime.GOMAXPROCS(0) {
		go func() {
			for j := range jobs {
				j.result <- work(j.item)
			}
		}()
	}

	var outcome error
	w := bufio.NewWriterSize(out, 64<<10)
	for pending := range order {
		result := <-pending
		_, err := w.WriteString(result.Text)
		if len(order) == 0 || len(result.Remarks) > 0 {
			err = w.Flush()
		}
		if err != nil {
			return err
		}
		for _, remark := range result.Remarks {
			report(remark)
		}
		if result.Failed {
			outcome = ErrFailed
		}
	}
	return errors.Join(outcome, w.Flush())
}
