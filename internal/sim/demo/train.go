package demo

import (
	"bytes"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"strings"

	"leud/internal/sim/lineside"
	"leud/internal/sim/railway"
	"leud/internal/sim/scenario"
)

//go:embed train.yaml
var trainFile []byte

// Train runs a train up to a red signal, and on once the loop has released it.
func Train(ctx context.Context, out io.Writer) error {
	s, err := new(scenario.Library).Read("train.yaml", bytes.NewReader(trainFile))
	if err != nil {
		return err
	}
	fmt.Fprintf(out, "\nNow a train, on a virtual clock. Signal A at km 0.900 shows stop, and the driver does not brake.\n\n")
	r, err := s.Play(ctx, lineside.NewVirtual(1), func(e railway.Event) {
		e.Text, _, _ = strings.Cut(e.Text, ", packets")
		if !strings.HasSuffix(e.Text, "no packets") && !strings.HasPrefix(e.Text, "mode") && (!strings.HasPrefix(e.Text, "do") || strings.Contains(e.Text, "show")) {
			fmt.Fprintln(out, scenario.Line(e))
		}
	})
	if err == nil && r.Failures != nil {
		err = errors.New(strings.Join(r.Failures, "\n"))
	}
	return err
}
