// Package virtual runs the real step, keeper, memories, links and line coder on a simulated clock, disk, bus
// and network. The same seed gives the same run.
package virtual

import (
	"time"
	"unsafe"
)

// Start is the time at which a simulation begins. Like the daemon's times it has a monotonic reading, and only
// its differences mean anything.
func Start() time.Time { return time.Now() }

// SetWall gives the same moment after the wall clock has been set, and false if this Go release does not let it.
// The time package has no way to move one of its two readings alone.
func SetWall(now time.Time, seconds int64) (time.Time, bool) {
	const secondsShift = 30
	set := now
	*(*uint64)(unsafe.Pointer(&set)) += uint64(seconds << secondsShift)
	if set.Sub(now) != 0 || set.Unix()-now.Unix() != seconds {
		return now, false
	}
	return set, true
}
