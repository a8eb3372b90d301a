package balisetx

import (
	"bytes"
	"math/rand/v2"
	"regexp"
	"slices"
	"testing"
	"time"

	"leud/telegrams/coding"
)

const ms = time.Millisecond

func randomTelegram(rng *rand.Rand) coding.Telegram {
	data := make([]byte, []int{27, 104}[rng.IntN(2)])
	for i := range data[1:] {
		data[i] = byte(rng.Uint32())
	}
	user, _ := coding.NewUserData(data)
	t, _ := coding.Shape(user)
	return t
}

// SUBSET-036, 5.3: A falls, B rises, and A A B B B A B A A B B reads x 1 0 1 1 0 0 0 1 0 1.
func TestTheLineCodeIsThatOfTheSpecification(t *testing.T) {
	line, want := []byte{0b10_10_01_01, 0b01_10_01_10, 0b10_01_01_01}, []byte{1, 0, 1, 1, 0, 0, 0, 1, 0, 1, 1}
	for _, polarity := range []byte{0, 0xFF} {
		if got := new(Decoder).Append(nil, []byte{line[0] ^ polarity, line[1] ^ polarity, line[2] ^ polarity}); !bytes.Equal(got, want) {
			t.Errorf("got %v", got)
		}
	}
}

func TestASwitchInsertsASeparatorOf75To128BitsAndEveryCellHasItsTransition(t *testing.T) {
	rng, separators := rand.New(rand.NewPCG(1, 1)), regexp.MustCompile("\x00{20,}|\x01{20,}")
	for range 100 {
		var e Encoder
		var line []byte
		var sent, heard []coding.Telegram
		for i := range 6 {
			telegram, part := randomTelegram(rng), make([]byte, 330+rng.IntN(300))
			if i%2 == 0 && i > 0 { // too short to be read, as when two changes follow at once
				part = part[:rng.IntN(60)]
			} else {
				sent = append(sent, telegram)
			}
			for chunk := range slices.Chunk(part, 1+rng.IntN(100)) {
				e.Fill(chunk, &telegram)
			}
			line = append(line, part...)
		}
		var l Listener
		l.Hear(line, func(r coding.Reception) { heard = append(heard, r.Telegram) })
		runs := separators.FindAll(l.bits, -1)
		if !slices.Equal(heard, sent) || l.Decoder.Violations != 0 || len(runs) < len(sent)-1 {
			t.Fatalf("%d of %d heard, %d violations, %d separators", len(heard), len(sent), l.Decoder.Violations, len(runs))
		}
		for _, run := range runs {
			if len(run) < 75 || len(run) > 128 {
				t.Fatalf("a separator of %d bits", len(run))
			}
		}
	}
}

func TestThePacerKeepsTheRateAndNeverRunsMoreThanLeadAhead(t *testing.T) {
	rng, start := rand.New(rand.NewPCG(2, 2)), time.Now()
	p, order := Pacer{Timing: Timing{DefaultLead, DefaultBacklog}}, Order{Telegram: randomTelegram(rng), Until: start.Add(time.Hour)}
	total := 0
	for now := start; now.Sub(start) < 100*time.Second; now = now.Add(time.Duration(rng.Int64N(int64(30 * ms)))) {
		for n, _ := p.Due(now, &order); n > 0; n, _ = p.Due(now, &order) {
			total += n
		}
		if ahead := float64(total)/141120 - now.Sub(start).Seconds(); ahead > 0.010 || ahead < 0.0099 {
			t.Fatalf("after %v it is %v s ahead", now.Sub(start), ahead)
		}
	}
	if p.Underruns == 0 {
		t.Error("no underrun was counted, though it was often late")
	}
}

func TestNothingIsWrittenForATimePastTheLeaseNorToMakeUpForAStall(t *testing.T) {
	start := time.Now()
	p, order := Pacer{Timing: Timing{DefaultLead, DefaultBacklog}}, Order{Telegram: randomTelegram(rand.New(rand.NewPCG(3, 3))), Until: start.Add(250 * ms)}
	total := 0
	for at := range time.Duration(1000) {
		n, _ := p.Due(start.Add(at*ms), &order)
		total += n
	}
	if total != 141120/4 {
		t.Errorf("%d bytes for a lease of 250 ms", total)
	}
	order.Until = start.Add(time.Hour)
	p.Due(start.Add(time.Second), &order)
	first, resumed := p.Due(start.Add(time.Minute), &order)
	if more, _ := p.Due(start.Add(time.Minute), &order); first != 1411 || more != 0 || !resumed {
		t.Errorf("after a stall: %d and %d bytes", first, more)
	}
}

// cable sends for a time and returns another telegram, or nothing. It gives for how long sending was allowed.
func cable(r *readBack, now *time.Time, d time.Duration, sent coding.Telegram, back *coding.Telegram) (allowed time.Duration) {
	var e Encoder
	signal := make([]byte, bytesIn(5*ms))
	for range d / (5 * ms) {
		if *now = now.Add(5 * ms); !r.allows(*now, &sent) {
			continue
		}
		if allowed += 5 * ms; back != nil {
			e.Fill(signal, back)
			r.Write(signal)
		}
	}
	return allowed
}

func TestTheReadBackSilencesForGoodALineThatCarriesAnotherTelegram(t *testing.T) {
	rng, now := rand.New(rand.NewPCG(4, 4)), time.Now()
	stop, clear := randomTelegram(rng), randomTelegram(rng)
	r := newReadBack(Timing{DefaultLead, DefaultBacklog})
	if cable(r, &now, time.Second, clear, &clear)+cable(r, &now, 100*ms, stop, &clear)+cable(r, &now, time.Second, stop, &stop) != 2100*ms {
		t.Fatal("a sound line with a delay was silenced")
	}
	if allowed := cable(r, &now, time.Second, stop, &clear) + cable(r, &now, 20*time.Second, stop, &stop); allowed > 5*ms || r.distrust != ErrWrongTelegram {
		t.Errorf("it went on for %v: %v", allowed, r.distrust)
	}

	r = newReadBack(Timing{DefaultLead, DefaultBacklog})
	cable(r, &now, time.Second, clear, &clear)
	if allowed := cable(r, &now, time.Second, stop, &clear); allowed > 270*ms {
		t.Errorf("a driver that repeats the old telegram went on for %v", allowed)
	}
}

func TestALineFromWhichNothingComesBackIsSilencedAndTriedAgain(t *testing.T) {
	now, r, stop := time.Now(), newReadBack(Timing{DefaultLead, DefaultBacklog}), randomTelegram(rand.New(rand.NewPCG(5, 5)))
	if allowed := cable(r, &now, 5*time.Second, stop, nil); allowed > 530*ms || r.distrust != ErrNothingBack {
		t.Errorf("it went on for %v: %v", allowed, r.distrust)
	}
	if allowed := cable(r, &now, 3*time.Second, stop, &stop); allowed < 2*time.Second || r.distrust != nil {
		t.Errorf("it came back for %v: %v", allowed, r.distrust)
	}
}
