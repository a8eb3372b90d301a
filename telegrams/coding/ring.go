package coding

import "encoding/binary"

// ring is a bit string, most significant bit first. It has room for a long telegram twice over, so that
// after wrap the cyclic conditions need no modulo.
type ring [35]uint64

// get reads 1 to 64 bits.
func (r *ring) get(at, width int) uint64 {
	i, shift := at>>6, uint(at&63)
	return (r[i]<<shift | r[i+1]>>1>>(63-shift)) >> (uint(64-width) & 63)
}

// put overwrites 1 to 64 bits.
func (r *ring) put(at, width int, value uint64) {
	i, shift := at>>6, uint(at&63)
	mask := ^uint64(0) << (uint(64-width) & 63)
	value <<= uint(64-width) & 63
	r[i] = r[i]&^(mask>>shift) | value>>shift
	r[i+1] = r[i+1]&^(mask<<1<<(63-shift)) | value<<1<<(63-shift)
}

func (r *ring) validAt(at int) bool { return isValid[r.get(at, wordBits)&2047] != 0 }

// wrap repeats the first n bits, up to bit 2n+64 at least.
func (r *ring) wrap(n int) {
	for at := 0; at < n+64; at += 64 {
		r.put(n+at, 64, r.get(at, 64))
	}
}

func (r *ring) loadBytes(data []byte) {
	for i := range len(data) / 8 {
		r[i] = binary.BigEndian.Uint64(data[i*8:])
	}
}

// loadWords fills an empty ring.
func (r *ring) loadWords(words []uint16) {
	for i, word := range words {
		at, top := i*wordBits, uint64(word)<<(64-wordBits)
		r[at>>6] |= top >> (at & 63)
		r[at>>6+1] |= top << 1 << (63 - at&63)
	}
}

// storeBytes writes the first n bits and leaves the padding zero.
func (r *ring) storeBytes(data []byte, n int) {
	for at := 0; at < n; at += 64 {
		word := r[at/64]
		if left := n - at; left < 64 {
			word &^= ^uint64(0) >> left
		}
		binary.BigEndian.PutUint64(data[at/8:], word)
	}
}

func (r *ring) load(t *Telegram) {
	r.loadBytes(t.data[:])
	r.wrap(t.format.Bits())
}

func (r *ring) telegram(format Format) Telegram {
	t := Telegram{format: format}
	r.storeBytes(t.data[:], format.Bits())
	return t
}

// halve replaces a wrapped ring of n bits by every second bit of it.
func (r *ring) halve(n int) {
	for i := range (n + 63) / 64 {
		r[i] = everySecondBit(r[2*i])<<32 | everySecondBit(r[2*i+1])
	}
	r.wrap(n)
}

func everySecondBit(x uint64) uint64 {
	x &= 0x5555555555555555
	x = (x | x>>1) & 0x3333333333333333
	x = (x | x>>2) & 0x0F0F0F0F0F0F0F0F
	x = (x | x>>4) & 0x00FF00FF00FF00FF
	x = (x | x>>8) & 0x0000FFFF0000FFFF
	return (x | x>>16) & 0xFFFFFFFF
}
