package coding

// wideWindowAfter is how far the window may move before r becomes n (4.3.4.1).
const wideWindowAfter = 7500

// Reception is a telegram that the receiver has accepted.
type Reception struct {
	Telegram Telegram // aligned, and turned back if it came inverted
	User     UserData // zero if UnknownFormat
	Inverted bool     // the inversion bit was set
	// UnknownFormat says that the other two control bits are not 0 and 1.
	UnknownFormat bool
}

// Receiver is the basic receiver of 4.3.4.1 for both formats at once. The zero value is ready, and
// assigning it begins a new passage.
//
// While the input repeats with period n, each move of the window only turns the same n bits, and no
// test of 4.3.4.1 can change its result. So the window is judged once for each stretch of repetition.
type Receiver struct {
	history [2048]byte
	count   uint64
	windows [Long + 1]window
	last    Reception
}

type window struct {
	repeats   uint64 // how many of the latest bits equal the bit n before them
	searching uint64 // count when the search began
	judged    bool
	locked    bool
}

// Push takes the next bit, 0 or 1. It reports true once for each unbroken stretch of one telegram, as soon
// as that is accepted; Last then gives it.
func (r *Receiver) Push(bit byte) bool {
	r.history[r.count&2047] = bit
	r.count++
	short := r.slide(&r.windows[Short], bit, shortBits, shortExtraBits) && r.judge(Short)
	long := r.slide(&r.windows[Long], bit, longBits, longExtraBits) && r.judge(Long)
	return short || long
}

// Last gives the telegram that was accepted last.
func (r *Receiver) Last() Reception { return r.last }

// Locked reports whether every bit since the last acceptance has continued that telegram.
func (r *Receiver) Locked() bool { return r.windows[r.last.Telegram.format].locked }

// slide reports whether at least the format's extra bits repeat, in a stretch that is not yet judged.
func (r *Receiver) slide(w *window, bit byte, n, extra uint64) bool {
	differs := uint64(r.history[(r.count-1-n)&2047] ^ bit)
	w.repeats = (w.repeats + 1) & (differs - 1)
	if !w.judged {
		return w.repeats >= extra
	}
	if differs != 0 {
		r.release(w)
	}
	return false
}

func (r *Receiver) release(w *window) {
	if w.locked {
		r.windows[Short].searching, r.windows[Long].searching = r.count, r.count
	}
	w.judged, w.locked = false, false
}

func (r *Receiver) judge(format Format) bool {
	w, n := &r.windows[format], format.Bits()
	extra := uint64(formats[format].extraBits)
	if r.count-w.searching > wideWindowAfter+uint64(n)+extra {
		extra = uint64(n)
	}
	if w.repeats < extra || r.count < uint64(n)+extra {
		return false
	}
	w.judged = true

	var seen ring
	for i := range n {
		seen[i>>6] |= uint64(r.history[(r.count-uint64(n-i))&2047]) << (63 - i&63)
	}
	d := dividers[format]
	turned, ok := d.rotation[d.syndrome(&seen, n)]
	if !ok {
		return false
	}
	seen.wrap(n)

	start := n - turned
	var flip uint64
	if seen.get(start+format.controlAt(), 1) == 1 {
		flip = ^flip
	}
	var aligned ring
	for at := 0; at < n; at += 64 {
		aligned[at/64] = seen.get(start+at, 64) ^ flip
	}
	broken := receiverViolations(&aligned, format)
	if broken&^ControlBits != 0 {
		return false
	}
	r.last = Reception{Telegram: aligned.telegram(format), Inverted: flip != 0, UnknownFormat: broken != 0}
	if broken == 0 {
		r.last.User = descramble(&aligned, format)
	}
	w.locked = true
	return true
}
