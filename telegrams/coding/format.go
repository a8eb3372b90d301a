// Package coding is the Eurobalise channel code of UNISIG SUBSET-036 v4.0.0, 4.3: shaping, the conditions
// on a shaped telegram, and the receiver.
package coding

// Format is the length of a telegram. The zero Format belongs to the zero Telegram and UserData.
type Format uint8

// The two formats of 4.3.1.2.
const (
	Short Format = iota + 1
	Long
)

const (
	shortBits, shortExtraBits = 341, 121
	longBits, longExtraBits   = 1023, 77

	wordBits    = 11
	valueBits   = 10
	controlBits = 3
	sbBits      = 12
	esbBits     = 10
	checkBits   = 85
	maxWords    = 93

	// controlValue is b109..b107 of a telegram that is not inverted.
	controlValue = 0b001
)

// parameters is what 4.3 lays down for one format.
type parameters struct {
	name        string
	bits        int
	dataWords   int
	offSynchRun int // longest run of valid words at offsets other than one bit
	extraBits   int // r of the basic receiver
	f, g        []int
}

var formats = [...]parameters{
	0: {name: "none"},
	Short: {
		name: "short", bits: shortBits, dataWords: 21, offSynchRun: 6, extraBits: shortExtraBits,
		f: []int{10, 8, 7, 5, 3, 1, 0},
		g: []int{75, 72, 71, 70, 69, 68, 66, 65, 64, 63, 60, 55, 54, 49, 47, 46, 45, 44, 43, 42, 41, 39, 38,
			37, 36, 34, 33, 32, 31, 30, 27, 25, 22, 19, 17, 13, 12, 11, 10, 6, 3, 1, 0},
	},
	Long: {
		name: "long", bits: longBits, dataWords: 83, offSynchRun: 10, extraBits: longExtraBits,
		f: []int{10, 9, 7, 6, 4, 3, 2, 1, 0},
		g: []int{75, 73, 72, 71, 67, 62, 61, 60, 57, 56, 55, 52, 51, 49, 46, 45, 44, 43, 41, 37, 35, 34, 33,
			31, 30, 28, 26, 24, 21, 17, 16, 15, 13, 12, 11, 9, 4, 1, 0},
	},
}

// Bits is the length of a shaped telegram: 341 or 1023.
func (f Format) Bits() int { return formats[f].bits }

// UserBits is the length of the user data: 210 or 830.
func (f Format) UserBits() int { return formats[f].dataWords * valueBits }

func (f Format) String() string { return formats[f].name }

func (f Format) words() int { return formats[f].bits / wordBits }

// cyclicWords reaches far enough past the end for every off-synch run that passes it.
func (f Format) cyclicWords() int { return f.words() + formats[f].offSynchRun }

// controlAt is the position of b109, counted from the first bit sent.
func (f Format) controlAt() int { return formats[f].dataWords * wordBits }

// ExtraBits is how many bits a receiver needs beyond one whole telegram: 121 or 77.
func (f Format) ExtraBits() int { return formats[f].extraBits }
