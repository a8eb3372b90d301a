package coding

import (
	"math/bits"
	"strings"
)

// Violations is a set of broken conditions. It is the error that Unshape returns.
type Violations uint8

// The conditions of 4.3.1.2, 4.3.2.4 and 4.3.2.5.
const (
	CheckBits Violations = 1 << iota
	ControlBits
	Alphabet
	OffSynch
	Aperiodicity
	UnderSampling
)

var violationNames = [...]string{"check-bits", "control-bits", "alphabet", "off-synch", "aperiodicity", "under-sampling"}

// String gives the names with spaces between them, or "ok" for the empty set.
func (v Violations) String() string {
	if v == 0 {
		return "ok"
	}
	var names []string
	for i, name := range violationNames {
		if v>>i&1 != 0 {
			names = append(names, name)
		}
	}
	return strings.Join(names, " ")
}

func (v Violations) Error() string { return "the telegram breaks " + v.String() }

const (
	oneBitOffRun     = 2
	underSampledRun  = 30
	aperiodicSpan    = 22
	aperiodicityLag  = 341
	underSampleSteps = 4
)

// Check gives every condition that a telegram breaks; a legal telegram gives 0.
func Check(t Telegram) Violations {
	if t.format == 0 {
		return CheckBits
	}
	var r ring
	r.load(&t)
	broken := receiverViolations(&r, t.format)
	if !offSynchHolds(&r, t.format, t.format.Bits()/wordBits, true) {
		broken |= OffSynch
	}
	if !aperiodicityHolds(&r, t.format) {
		broken |= Aperiodicity
	}
	if !underSamplingHolds(r, t.format) {
		broken |= UnderSampling
	}
	return broken
}

// Unshape gives the user data of a telegram. It tests what a receiver tests: check bits, control bits and
// alphabet. It refuses an inverted telegram, as 4.3.4.2 allows.
func Unshape(t Telegram) (UserData, error) {
	if t.format == 0 {
		return UserData{}, CheckBits
	}
	var r ring
	r.load(&t)
	if broken := receiverViolations(&r, t.format); broken != 0 {
		return UserData{}, broken
	}
	return descramble(&r, t.format), nil
}

func receiverViolations(r *ring, format Format) Violations {
	var broken Violations
	if d := dividers[format]; d.syndrome(r, format.Bits()) != d.aligned {
		broken |= CheckBits
	}
	if r.get(format.controlAt(), controlBits) != controlValue {
		broken |= ControlBits
	}
	for at := 0; at < format.Bits(); at += wordBits {
		if !r.validAt(at) {
			return broken | Alphabet
		}
	}
	return broken
}

// runExceeds reports more than limit valid words in a row among count words from bit offset on. It tests
// each possible run from its far end, so that one invalid word skips the whole run.
func runExceeds(r *ring, offset, count, limit int) bool {
	for start, tested := 0, 0; start+limit < count; {
		word := start + limit
		for word >= tested && r.validAt(offset+word*wordBits) {
			word--
		}
		if word < tested {
			return true
		}
		start, tested = word+1, start+limit+1
	}
	return false
}

// offSynchHolds tests count words at each wrong offset, and if cyclic also the runs that pass the end.
func offSynchHolds(r *ring, format Format, count int, cyclic bool) bool {
	for offset := 1; offset < wordBits; offset++ {
		limit := formats[format].offSynchRun
		if offset == 1 || offset == wordBits-1 {
			limit = oneBitOffRun
		}
		span := count
		if cyclic {
			span += limit
		}
		if runExceeds(r, offset, span, limit) {
			return false
		}
	}
	return true
}

func aperiodicityHolds(r *ring, format Format) bool {
	if format != Long {
		return true
	}
	const mask = 1<<aperiodicSpan - 1
	for at := 0; at < format.Bits(); at += wordBits {
		here, later := r.get(at, aperiodicSpan), r.get(at+aperiodicityLag-3, aperiodicSpan+6)
		for slip := range 7 {
			least := 2
			if slip == 3 {
				least = 3
			}
			if bits.OnesCount64(here^later>>slip&mask) < least {
				return false
			}
		}
	}
	return true
}

// underSamplingHolds takes a copy of the ring to thin out. Every offset is tested, so it does not matter
// at which bit the sampling begins.
func underSamplingHolds(r ring, format Format) bool {
	n := format.Bits()
	for range underSampleSteps {
		r.halve(n)
		for offset := range wordBits {
			if runExceeds(&r, offset, n/wordBits+underSampledRun, underSampledRun) {
				return false
			}
		}
	}
	return true
}
