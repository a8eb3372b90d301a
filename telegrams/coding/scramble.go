package coding

// The scrambler of 4.3.2.2.
const (
	scramblerSeed     = 2801775573
	scramblerFeedback = 0xEA000001
)

// scramblerStep is ten clocks of the shift register. They depend only on the top ten bits of its state
// plus the ten input bits.
type scramblerStep struct {
	feedback uint32
	output   uint16
	word     uint16 // the output after the 10-to-11-bit transformation
}

// scramblerSteps is indexed by that sum; scramblerSum leads from an output back to it.
var scramblerSteps, scramblerSum = func() (steps [1024]scramblerStep, sums [1024]uint16) {
	for sum := range steps {
		state, output := uint32(sum)<<22, uint16(0)
		for range valueBits {
			top := state >> 31
			output = output<<1 | uint16(top)
			state = state<<1 ^ top*scramblerFeedback
		}
		steps[sum], sums[output] = scramblerStep{state, output, words[output]}, uint16(sum)
	}
	return steps, sums
}()

// blocks cuts user data into 10-bit numbers and replaces the first by the sum of all.
func (u *UserData) blocks(into *[maxWords]uint16) []uint16 {
	var r ring
	r.loadBytes(u.data[:])
	blocks := into[:formats[u.format].dataWords]
	var sum uint16
	for i := range blocks {
		blocks[i] = uint16(r.get(i*valueBits, valueBits))
		sum += blocks[i]
	}
	blocks[0] = sum & 1023
	return blocks
}

// scramble writes the shaped data for one sb. It gives up at three valid words in a row one bit off
// alignment, which rules out most values of sb long before the end.
func scramble(blocks []uint16, sb uint32, shaped []uint16) bool {
	state := scramblerSeed * sb
	var previous uint16
	var early, late uint8 // the last results one bit before and after the boundary, newest in bit 0
	for i, block := range blocks {
		step := &scramblerSteps[(state>>22^uint32(block))&1023]
		state = state<<valueBits ^ step.feedback
		shaped[i] = step.word
		if i > 0 {
			early = early<<1 | isValid[(previous<<10|step.word>>1)&2047]
			late = late<<1 | isValid[(previous<<1|step.word>>10)&2047]
			if early&7 == 7 || late&7 == 7 {
				return false
			}
		}
		previous = step.word
	}
	return true
}

// descramble recovers the user data from a telegram whose words are all valid.
func descramble(r *ring, format Format) UserData {
	state := scramblerSeed * uint32(r.get(format.controlAt()+controlBits, sbBits))
	var user ring
	var first uint64
	for i := range formats[format].dataWords {
		sum := scramblerSum[valueOf[r.get(i*wordBits, wordBits)]]
		block := uint64(uint32(sum) ^ state>>22)
		state = state<<valueBits ^ scramblerSteps[sum].feedback
		if i == 0 {
			first = block
		} else {
			first -= block
			user.put(i*valueBits, valueBits, block)
		}
	}
	user.put(0, valueBits, first&1023)
	u := UserData{format: format}
	user.storeBytes(u.data[:], format.UserBits())
	return u
}
