package coding

import (
	"encoding/hex"
	"math/rand/v2"
	"slices"
	"testing"
)

func repeated(t Telegram, from, count int) []byte {
	stream := make([]byte, count)
	for i := range stream {
		stream[i] = t.Bit((from + i) % t.Format().Bits())
	}
	return stream
}

func noise(rng *rand.Rand, count int) []byte {
	stream := make([]byte, count)
	for i := range stream {
		stream[i] = byte(rng.IntN(2))
	}
	return stream
}

// receive gives what was accepted, and after how many bits.
func receive(stream []byte) (got []Reception, after []int) {
	var r Receiver
	for i, bit := range stream {
		if r.Push(bit) {
			got, after = append(got, r.Last()), append(after, i+1)
		}
	}
	return got, after
}

func TestReceiverFindsATelegramFromAnyBitInEitherPolarity(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 36))
	for format, window := range map[Format]int{Short: 341 + 121, Long: 1023 + 77} {
		user := randomUser(rng, format)
		shaped := must(Shape(user))
		for from := range format.Bits() {
			for flip := range byte(2) {
				stream := repeated(shaped, from, 2300)
				for i := range stream {
					stream[i] ^= flip
				}
				got, after := receive(stream)
				want := Reception{Telegram: shaped, User: user, Inverted: flip == 1}
				if len(got) != 1 || got[0] != want || after[0] != window {
					t.Fatalf("%s from bit %d, flip %d: %d receptions after %v bits", format, from, flip, len(got), after)
				}
			}
		}
	}
}

func TestReceiverNeverGivesWrongData(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 36))
	accepted := 0
	for run := range 600 {
		var sent []UserData
		var stream []byte
		for range 2 {
			user := randomUser(rng, Format(1+rng.IntN(2)))
			sent = append(sent, user)
			stream = append(stream, repeated(must(Shape(user)), rng.IntN(341), 200+rng.IntN(3000))...)
			stream = append(stream, slices.Repeat([]byte{byte(rng.IntN(2))}, 75+rng.IntN(54))...)
		}
		for range rng.IntN(6) {
			at := rng.IntN(len(stream) - 100)
			switch rng.IntN(5) {
			case 0:
				stream[at] ^= 1
			case 1:
				copy(stream[at:], noise(rng, rng.IntN(100)))
			case 2:
				stream = slices.Delete(stream, at, at+1+rng.IntN(3))
			case 3:
				stream = slices.Insert(stream, at, noise(rng, 1+rng.IntN(3))...)
			case 4: // the same error in every repetition passes the test of the extra bits
				for i := at % 341; i < len(stream); i += 341 {
					stream[i] ^= 1
				}
			}
		}
		got, _ := receive(stream)
		accepted += len(got)
		for _, reception := range got {
			if !slices.Contains(sent, reception.User) {
				t.Fatalf("run %d gave %s", run, reception.User)
			}
		}
	}
	if accepted < 300 {
		t.Errorf("only %d receptions", accepted)
	}
}

func TestReceiverNeedsTwoWholeTelegramsAfter7500Bits(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 36))
	shaped := must(Shape(randomUser(rng, Long)))
	for lead, want := range map[int]int{7500: 1023 + 77, 7501: 2 * 1023} {
		stream := append(noise(rng, lead), repeated(shaped, 0, 3000)...)
		stream[lead-1] = shaped.Bit(1022) ^ 1
		if _, after := receive(stream); !slices.Equal(after, []int{lead + want}) {
			t.Errorf("after %d bits of noise: accepted at %v, want %d", lead, after, lead+want)
		}
	}
}

func TestReceiverTestsOnlyWhatTheStandardLetsIt(t *testing.T) {
	for i, row := range rows(t, "reject.csv", 30) {
		got, _ := receive(repeated(must(NewTelegram(must(hex.DecodeString(row[0])))), 5, 3000))
		var ok bool
		switch row[1] {
		case "check-bits", "alphabet":
			ok = len(got) == 0
		case "control-bits":
			ok = len(got) == 1 && (got[0].Inverted || got[0].UnknownFormat && got[0].User == UserData{})
		default:
			ok = len(got) == 1 && got[0].User != UserData{}
		}
		if !ok {
			t.Errorf("row %d (%s): got %v", i+2, row[1], got)
		}
	}
}

func TestReceiverLosesLockAtTheFirstWrongBit(t *testing.T) {
	shaped := must(Shape(allOnes()))
	var r Receiver
	for _, bit := range repeated(shaped, 0, 2046) {
		r.Push(bit)
	}
	before := r.Locked()
	r.Push(shaped.Bit(0) ^ 1)
	if !before || r.Locked() {
		t.Errorf("locked before: %v, after: %v", before, r.Locked())
	}
}

func BenchmarkReceiver(b *testing.B) {
	rng := rand.New(rand.NewPCG(7, 36))
	const second = 564480
	for name, stream := range map[string][]byte{
		"telegram": repeated(must(Shape(allOnes())), 0, second),
		"noise":    noise(rng, second),
	} {
		b.Run(name, func(b *testing.B) {
			var r Receiver
			for b.Loop() {
				for _, bit := range stream {
					r.Push(bit)
				}
			}
			b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "x-line-rate")
		})
	}
}
