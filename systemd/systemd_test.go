package systemd

import (
	"slices"
	"testing"
	"time"
)

func TestTheWatchdogIsFedOnlyWhileTheStepMakesProgress(t *testing.T) {
	n := &Notifier{watchdog: time.Nanosecond}
	var fed []bool
	for _, steps := range []uint64{1, 2, 2, 2, 3} {
		n.pending = nil
		n.Report("ok", steps)
		fed = append(fed, slices.Contains(n.pending, "WATCHDOG=1"))
	}
	if !slices.Equal(fed, []bool{true, true, false, false, true}) {
		t.Error(fed)
	}
}
