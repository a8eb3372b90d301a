package coding

// remainder is a polynomial over GF(2) of degree below 85. Bit 63 of hi is the coefficient of x^84.
type remainder struct{ hi, lo uint64 }

func (r remainder) plus(s remainder) remainder { return remainder{r.hi ^ s.hi, r.lo ^ s.lo} }

func (r remainder) shifted(by uint) remainder {
	return remainder{r.hi<<by | r.lo>>(64-by), r.lo << by}
}

// power is x^exponent, and zero for x^85.
func power(exponent int) remainder {
	bit := exponent + 128 - checkBits
	if bit < 64 {
		return remainder{lo: 1 << bit}
	}
	return remainder{hi: 1 << (bit - 64)}
}

// divider computes remainders modulo f·g (4.3.2.4), up to 11 bits at a step.
type divider struct {
	table [2048]remainder // i·x^85 mod f·g
	g     remainder
	// rotation maps the syndrome of a telegram that is read from its bit s on to s (Annex A1.2.1).
	rotation map[remainder]int
	aligned  remainder // the syndrome for s = 0
}

var dividers = [...]*divider{Short: newDivider(&formats[Short]), Long: newDivider(&formats[Long])}

func newDivider(p *parameters) *divider {
	d := &divider{rotation: make(map[remainder]int, p.bits)}
	var x85 remainder
	for _, g := range p.g {
		d.g = d.g.plus(power(g))
		for _, f := range p.f {
			x85 = x85.plus(power(f + g))
		}
	}
	d.table[1] = x85
	for i := 2; i < len(d.table); i++ {
		d.table[i] = d.feed(d.table[i/2], uint64(i&1), 1)
	}
	// A telegram is g modulo f·g, and turning it by one bit multiplies it by x.
	syndrome := d.g
	for range checkBits {
		syndrome = d.feed(syndrome, 0, 1)
	}
	d.aligned = syndrome
	for s := range p.bits {
		d.rotation[syndrome] = s
		syndrome = d.feed(syndrome, 0, 1)
	}
	return d
}

// feed takes r = m·x^85 mod f·g and gives the same for m with width more bits appended.
func (d *divider) feed(r remainder, bits uint64, width uint) remainder {
	return r.shifted(width).plus(d.table[(r.hi>>(64-width)^bits)&2047])
}

// syndrome is v·x^85 mod f·g for the first n bits v of the ring.
func (d *divider) syndrome(r *ring, n int) remainder {
	var sum remainder
	for at := 0; at < n; at += wordBits {
		sum = d.feed(sum, r.get(at, wordBits), wordBits)
	}
	return sum
}
