package coding

import (
	"errors"
	"iter"
)

// Shape gives the legal telegram with the lowest (sb, esb).
func Shape(u UserData) (Telegram, error) {
	for t := range All(u) {
		return t, nil
	}
	return Telegram{}, errors.New("no legal telegram carries this user data; change a bit of its fill")
}

// All yields every legal telegram for the user data, in ascending order of (sb, esb).
func All(u UserData) iter.Seq[Telegram] {
	return func(yield func(Telegram) bool) {
		if u.format == 0 {
			return
		}
		var blockSpace, shapedSpace [maxWords]uint16
		blocks := u.blocks(&blockSpace)
		shaped := shapedSpace[:len(blocks)+1]
		for sb := range uint32(1 << sbBits) {
			controlWord := uint16(controlValue<<8 | sb>>4)
			if isValid[controlWord] == 0 || !scramble(blocks, sb, shaped) {
				continue
			}
			shaped[len(blocks)] = controlWord
			if !complete(u.format, shaped, uint64(sb&15), yield) {
				return
			}
		}
	}
}

// complete tries every esb after the words that one sb fixes. It returns false when yield does.
func complete(format Format, shaped []uint16, sbLow uint64, yield func(Telegram) bool) bool {
	var r ring
	r.loadWords(shaped)
	// What is tested here, and by scramble, need not be tested again for each esb.
	tested := len(shaped) - 2
	if !farOffSynchHolds(&r, format, 0, tested) {
		return true
	}

	// The remainder is linear, so that of the data is computed once and each esb adds a table entry.
	d := dividers[format]
	var base remainder
	for _, word := range shaped {
		base = d.feed(base, uint64(word), wordBits)
	}
	base = d.feed(d.feed(base, sbLow, 4), 0, esbBits).plus(d.g)

	tail, n := len(shaped)*wordBits, format.Bits()
	for esbHigh := range uint64(1 << (esbBits - 3)) {
		if isValid[(sbLow<<7|esbHigh)&2047] == 0 {
			continue
		}
		for esb := esbHigh << 3; esb < (esbHigh+1)<<3; esb++ {
			check := base.plus(d.table[esb&2047])
			if !checkWordsValid(esb, check) {
				continue
			}
			r.put(tail, 4+esbBits, sbLow<<esbBits|esb)
			r.put(n-checkBits, 64, check.hi)
			r.put(n-checkBits+64, checkBits-64, check.lo>>(128-checkBits))
			r.put(n, 64, r[0])
			r.put(n+64, 64, r[1])
			if !offSynchHolds(&r, format, tested, format.cyclicWords()) {
				continue
			}
			if r.wrap(n); aperiodicityHolds(&r, format) && underSamplingHolds(r, format) && !yield(r.telegram(format)) {
				return false
			}
		}
	}
	return true
}

// checkWordsValid tests the last eight words: three bits of esb and the check bits. Each is a coin toss,
// so it does not branch between them.
func checkWordsValid(esb uint64, check remainder) bool {
	hi, lo := check.hi, check.lo
	return isValid[esb&7<<8|hi>>56]&isValid[hi>>45&2047]&isValid[hi>>34&2047]&isValid[hi>>23&2047]&
		isValid[hi>>12&2047]&isValid[hi>>1&2047]&isValid[(hi<<10|lo>>54)&2047]&isValid[lo>>43&2047] != 0
}
