package coding

import "strings"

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
	if !offSynchHolds(&r, t.format, 0, t.format.cyclicWords()) {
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
	for start := 0; start+limit < count; {
		word := start + limit
		if limit > oneBitOffRun {
			// Five words at once are rarely all valid, so the processor predicts this branch.
			five := r.get(offset+(word-4)*wordBits, 5*wordBits)
			if isValid[five&2047]&isValid[five>>11&2047]&isValid[five>>22&2047]&isValid[five>>33&2047]&isValid[five>>44&2047] == 0 {
				start = word - 3
				continue
			}
		}
		for word >= start && r.validAt(offset+word*wordBits) {
			word--
		}
		if word < start {
			return true
		}
		start = word + 1
	}
	return false
}

// offSynchHolds tests, at each wrong offset, the runs that end in the words from first up to end. Those past
// the telegram's end are its first words again.
func offSynchHolds(r *ring, format Format, first, end int) bool {
	for _, offset := range [...]int{1, wordBits - 1} {
		from := max(0, first-oneBitOffRun)
		if runExceeds(r, offset+from*wordBits, min(end, format.words()+oneBitOffRun)-from, oneBitOffRun) {
			return false
		}
	}
	return farOffSynchHolds(r, format, first, end)
}

// farOffSynchHolds is offSynchHolds for the offsets of more than one bit.
func farOffSynchHolds(r *ring, format Format, first, end int) bool {
	limit := formats[format].offSynchRun
	from := max(0, first-limit)
	for offset := 2; offset < wordBits-1; offset++ {
		if runExceeds(r, offset+from*wordBits, end-from, limit) {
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
		// further gives the differences but the lowest, so it is zero for fewer than two.
		further := func(differences uint64) uint64 { return differences & (differences - 1) }
		slipped := func(by uint) uint64 { return further(here ^ later>>by&mask) }
		if min(slipped(0), slipped(1), slipped(2), further(slipped(3)), slipped(4), slipped(5), slipped(6)) == 0 {
			return false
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
