package coding

import (
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"
)

func rows(t *testing.T, name string, want int) [][]string {
	data, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	var rows [][]string
	for _, line := range strings.Fields(string(data))[1:] {
		rows = append(rows, strings.Split(line, ";"))
	}
	if len(rows) != want {
		t.Fatalf("%s has %d rows, want %d", name, len(rows), want)
	}
	return rows
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func randomUser(rng *rand.Rand, format Format) UserData {
	b := make([]byte, format.UserBits())
	for i := range b {
		b[i] = byte(rng.IntN(2))
	}
	return must(NewUserData(fromBits(b)))
}

func allOnes() UserData { return must(NewUserData(fromBits(bytes.Repeat([]byte{1}, 830)))) }

func TestWordListHasTheSumsOfAnnexB2(t *testing.T) {
	sum := 0
	for i, w := range words {
		if sum += int(w); i == 511 && sum != 267528 {
			t.Errorf("the first half adds up to %d", sum)
		}
	}
	if sum != 1048064 || !slices.IsSorted(words[:]) {
		t.Errorf("the words add up to %d, or are out of order", sum)
	}
}

func TestShapeGivesTheLowestLegalPair(t *testing.T) {
	for i, row := range rows(t, "shape.csv", 144) {
		user := must(NewUserData(must(hex.DecodeString(row[0]))))
		shaped := must(Shape(user))
		sb, esb := shaped.ShapingBits()
		if got := fmt.Sprintf("%s;%d;%d", shaped, sb, esb); got != strings.Join(row[1:], ";") {
			t.Errorf("row %d: got %s", i+2, got)
		}
		if back, err := Unshape(shaped); err != nil || back != user || Check(shaped) != 0 {
			t.Errorf("row %d: unshaped to %s, %v; check says %s", i+2, back, err, Check(shaped))
		}
	}
}

func TestCheckNamesTheOneBrokenCondition(t *testing.T) {
	for i, row := range rows(t, "reject.csv", 30) {
		shaped := must(NewTelegram(must(hex.DecodeString(row[0]))))
		if got := Check(shaped).String(); got != row[1] {
			t.Errorf("row %d: got %s, want %s", i+2, got, row[1])
		}
		_, err := Unshape(shaped)
		receiverTests := slices.Contains([]string{"check-bits", "control-bits", "alphabet"}, row[1])
		if receiverTests != (err != nil) || err != nil && !errors.Is(err, Check(shaped)) {
			t.Errorf("row %d breaks %s, and Unshape says %v", i+2, row[1], err)
		}
	}
}

func TestAllOnesHas474LegalTelegrams(t *testing.T) {
	var pairs [][2]int
	for shaped := range All(allOnes()) {
		sb, esb := shaped.ShapingBits()
		pairs = append(pairs, [2]int{sb, esb})
	}
	if len(pairs) != 474 || !slices.Equal(pairs[:3], [][2]int{{18, 709}, {18, 1015}, {49, 490}}) {
		t.Errorf("got %d, starting %v", len(pairs), pairs[:3])
	}
}

func TestFastShaperFindsWhatThePlainOneFinds(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 36))
	found := 0
	for i := range 8 {
		user := randomUser(rng, []Format{Short, Long}[i%2])
		fast := map[int][][]byte{}
		var sample []int
		for shaped := range All(user) {
			sb, _ := shaped.ShapingBits()
			fast[sb] = append(fast[sb], shaped.Bytes())
			if len(sample) < 2 {
				sample = append(sample, sb)
			}
		}
		for range 10 {
			sample = append(sample, rng.IntN(4096))
		}
		for _, sb := range sample {
			plain := plainLegal(user, sb)
			found += len(plain)
			if !reflect.DeepEqual(plain, fast[sb]) {
				t.Errorf("%s, sb %d: plain %X, fast %X", user, sb, plain, fast[sb])
			}
		}
	}
	if found == 0 {
		t.Error("no legal telegram was compared")
	}
}

func TestFastCheckAgreesWithThePlainOne(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 36))
	var seen Violations
	for i := range 300 {
		format := []Format{Short, Long}[i%2]
		n := format.Bits()
		b := plainCandidate(randomUser(rng, format), rng.IntN(4096), rng.IntN(1024))
		switch i / 2 % 4 {
		case 1:
			b[rng.IntN(n)] ^= 1
		case 2: // nearly periodic somewhere
			at, lag := rng.IntN(n), 337+rng.IntN(9)
			for j := range 33 {
				b[(at+j)%n] = b[(at+j+n+n-lag)%n]
			}
			b[(at+16)%n] ^= byte(rng.IntN(2))
		case 3: // gives valid words when under-sampled
			k, v := 1+rng.IntN(4), slices.Clone(b)
			for j := range v {
				b[j<<k%n] = v[j]
			}
		}
		want := plainCheck(b, format)
		seen |= want
		if got := Check(must(NewTelegram(fromBits(b)))); got != want {
			t.Fatalf("%X: got %s, want %s", fromBits(b), got, want)
		}
	}
	if seen != 1<<len(violationNames)-1 {
		t.Errorf("the sample broke only %s", seen)
	}
}

func TestWrongLengthAndPaddingAreRefused(t *testing.T) {
	if _, err := NewUserData(make([]byte, 43)); err == nil {
		t.Error("43 bytes were taken as user data")
	}
	if _, err := NewTelegram(bytes.Repeat([]byte{0xFF}, 43)); err == nil || !strings.Contains(err.Error(), "F8 in place of FF") {
		t.Errorf("got %v", err)
	}
	if _, err := Shape(UserData{}); err == nil || Check(Telegram{}) == 0 {
		t.Error("a zero value passed as a telegram")
	}
}

func BenchmarkShapeLong(b *testing.B) {
	rng := rand.New(rand.NewPCG(3, 36))
	users := make([]UserData, 4096)
	for i := range users {
		users[i] = randomUser(rng, Long)
	}
	for i := 0; b.Loop(); i++ {
		must(Shape(users[i%len(users)]))
	}
}

func BenchmarkAllLong(b *testing.B) {
	user := allOnes()
	for b.Loop() {
		for range All(user) {
		}
	}
}
