package coding

import "slices"

// The plain coder: SUBSET-036 4.3 one bit at a time, with b[j] the standard's b(j). It shares only the
// word list and the exponents with the real one.

var plainValid = func() map[int]bool {
	valid := map[int]bool{}
	for _, w := range words {
		valid[int(w)] = true
	}
	return valid
}()

func toBits(data []byte, n int) []byte {
	b := make([]byte, n)
	for i := range n {
		b[n-1-i] = data[i/8] >> (7 - i%8) & 1
	}
	return b
}

func fromBits(b []byte) []byte {
	data := make([]byte, (len(b)+7)/8)
	for i := range b {
		data[i/8] |= b[len(b)-1-i] << (7 - i%8)
	}
	return data
}

// number reads b(i-1)..b(i-width), wrapping around.
func number(b []byte, i, width int) int {
	v := 0
	for j := 1; j <= width; j++ {
		v = v<<1 | int(b[((i-j)%len(b)+len(b))%len(b)])
	}
	return v
}

func setNumber(b []byte, i, width, v int) {
	for j := 1; j <= width; j++ {
		b[i-j] = byte(v >> (width - j) & 1)
	}
}

func plainMod(b []byte, exponents []int) []byte {
	r := slices.Clone(b)
	for i := len(r) - 1; i >= exponents[0]; i-- {
		if r[i] == 1 {
			for _, e := range exponents {
				r[i-exponents[0]+e] ^= 1
			}
		}
	}
	return r[:exponents[0]]
}

func plainProduct(format Format) []int {
	var product [86]byte
	for _, f := range formats[format].f {
		for _, g := range formats[format].g {
			product[f+g] ^= 1
		}
	}
	var exponents []int
	for e := 85; e >= 0; e-- {
		if product[e] == 1 {
			exponents = append(exponents, e)
		}
	}
	return exponents
}

func plainCheckBits(b []byte, format Format) []byte {
	check := plainMod(append(make([]byte, 85), b[85:]...), plainProduct(format))
	for _, e := range formats[format].g {
		check[e] ^= 1
	}
	return check
}

func plainCandidate(u UserData, sb, esb int) []byte {
	n, m := u.Format().Bits(), u.Format().UserBits()
	user := toBits(u.Bytes(), m)
	sum := 0
	for i := m; i > 0; i -= 10 {
		sum += number(user, i, 10)
	}
	setNumber(user, m, 10, sum%1024)
	state := uint32(2801775573) * uint32(sb)
	for i := m - 1; i >= 0; i-- {
		user[i] ^= byte(state >> 31)
		state <<= 1
		if user[i] == 1 {
			state ^= 0xEA000001
		}
	}
	b := make([]byte, n)
	for k := range m / 10 {
		setNumber(b, n-11*k, 11, int(words[number(user, m-10*k, 10)]))
	}
	setNumber(b, 110, 3, 1)
	setNumber(b, 107, 12, sb)
	setNumber(b, 95, 10, esb)
	copy(b, plainCheckBits(b, u.Format()))
	return b
}

func plainLongestRun(b []byte, offset int) int {
	longest, run := 0, 0
	for k := range 2 * len(b) / 11 {
		if run++; !plainValid[number(b, offset-11*k, 11)] {
			run = 0
		}
		longest = max(longest, run)
	}
	return longest
}

func plainAlphabet(b []byte) bool {
	for i := 11; i <= len(b); i += 11 {
		if !plainValid[number(b, i, 11)] {
			return false
		}
	}
	return true
}

func plainCheck(b []byte, format Format) Violations {
	var broken Violations
	n := len(b)
	if !slices.Equal(b[:85], plainCheckBits(b, format)) {
		broken |= CheckBits
	}
	if number(b, 110, 3) != 1 {
		broken |= ControlBits
	}
	if !plainAlphabet(b) {
		broken |= Alphabet
	}
	for offset := 1; offset <= 10; offset++ {
		limit := map[Format]int{Long: 10, Short: 6}[format]
		if offset == 1 || offset == 10 {
			limit = 2
		}
		if plainLongestRun(b, offset) > limit {
			broken |= OffSynch
		}
	}
	for i := 0; i < n && format == Long; i += 11 {
		for k := -3; k <= 3; k++ {
			distance := 0
			for j := range 22 {
				distance += number(b, i-j, 1) ^ number(b, i-341-k-j, 1)
			}
			if distance < 2 || k == 0 && distance < 3 {
				broken |= Aperiodicity
			}
		}
	}
	for k := 1; k <= 4; k++ {
		v := make([]byte, n)
		for j := range v {
			v[j] = b[j<<k%n]
		}
		for offset := range 11 {
			if plainLongestRun(v, offset) > 30 {
				broken |= UnderSampling
			}
		}
	}
	return broken
}

// plainLegal lists the legal telegrams of one sb.
func plainLegal(u UserData, sb int) [][]byte {
	if !plainValid[1<<8|sb>>4] {
		return nil
	}
	var legal [][]byte
	b := plainCandidate(u, sb, 0)
	for esb := range 1024 {
		setNumber(b, 95, 10, esb)
		if !plainValid[number(b, 99, 11)] {
			continue
		}
		copy(b, plainCheckBits(b, u.Format()))
		if plainAlphabet(b) && plainCheck(b, u.Format()) == 0 {
			legal = append(legal, fromBits(b))
		}
	}
	return legal
}
