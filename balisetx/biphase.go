// Package balisetx is the line from an LEU to a transparent balise: interface C1 of SUBSET-036, 5.3. A line
// signal is a string of half-bit levels, eight to a byte, the most significant first.
package balisetx

import (
	"encoding/binary"
	"time"

	"leud/telegrams/coding"
)

// The rate of the line.
const (
	BitRate  = 564_480
	ByteRate = BitRate / cellsPerByte
)

const (
	cellsPerByte = 4

	// separatorBytes is 96 equal bits. A telegram has at most 8 in a row, so the run on the line stays within
	// the 75 to 128 of 4.3.3 whatever stands on either side.
	separatorBytes = 96 / cellsPerByte
	// spacerBytes of a telegram come between two separators, which would otherwise join into a longer one.
	spacerBytes = 24 / cellsPerByte
)

// bytesIn gives how many bytes of line signal fill a time.
func bytesIn(d time.Duration) int64 {
	return int64(d/time.Second*ByteRate + d%time.Second*ByteRate/time.Second)
}

// cells gives four bits as levels, for each level on which the cell before them ended. A 1 repeats the
// direction of that cell's transition and a 0 reverses it.
var cells = func() (table [2][16]byte) {
	for before := range table {
		for bits := range table[before] {
			end := byte(before)
			for i := cellsPerByte - 1; i >= 0; i-- {
				end ^= byte(bits>>i&1) ^ 1
				table[before][bits] = table[before][bits]<<2 | (end^1)<<1 | end
			}
		}
	}
	return table
}()

// Encoder repeats a telegram without end in differential bi-phase level code. The zero value is ready.
type Encoder struct {
	telegram  coding.Telegram
	bits      [130]byte // the telegram, and its first bits again
	length    int
	at        int
	level     byte
	separator int // bytes of it still to send
	spacer    int // bytes still to send before another separator
	started   bool
}

// Fill writes the next len(line) bytes of the line signal for a telegram, which must not be the zero
// Telegram. If it is another than in the call before, the separator comes first.
func (e *Encoder) Fill(line []byte, telegram *coding.Telegram) {
	for i := range line {
		if (i == 0 || e.spacer > 0) && e.telegram != *telegram {
			e.change(telegram)
		}
		if e.separator == 0 && e.spacer == 0 {
			e.repeat(line[i:])
			return
		}
		bits := byte(0b1111)
		if e.separator > 0 {
			e.separator--
		} else {
			bits, e.at = e.take(e.at)
			e.spacer--
		}
		line[i] = cells[e.level][bits]
		e.level = line[i] & 1
	}
}

// repeat is Fill between switches. The level is applied by arithmetic, so no look-up waits for the one before.
func (e *Encoder) repeat(line []byte) {
	at, level := e.at, e.level
	for i := range line {
		var bits byte
		bits, at = e.take(at)
		line[i] = cells[0][bits] ^ -level
		level ^= cells[0][bits] & 1
	}
	e.at, e.level = at, level
}

// take gives the four bits at a place in the telegram, and the place after them.
func (e *Encoder) take(at int) (bits byte, next int) {
	if next = at + cellsPerByte; next >= e.length {
		next -= e.length
	}
	return byte(binary.BigEndian.Uint16(e.bits[at>>3:])>>(12-at&7)) & 15, next
}

func (e *Encoder) change(telegram *coding.Telegram) {
	if e.separator == 0 && e.started {
		if e.spacer > 1 {
			return
		}
		e.Separate()
	}
	e.telegram, e.length, e.at, e.started = *telegram, telegram.Format().Bits(), 0, true
	clear(e.bits[:])
	for i := range e.length + cellsPerByte {
		e.bits[i>>3] |= telegram.Bit(i%e.length) << (7 - i&7)
	}
}

// Separate makes the separator come next. It is for a line on which bytes were lost.
func (e *Encoder) Separate() { e.separator, e.spacer = separatorBytes, spacerBytes+1 }

// Decoder turns a line signal back into bits, whatever its polarity. It finds the cells by itself. The zero
// value is ready.
type Decoder struct {
	first    byte // the first half of the cell in progress
	halfway  bool
	previous byte // the second half of the cell before
	primed   bool
	// Violations counts the cells that had no transition at their centre.
	Violations int
}

// Append decodes more of the line and appends a 0 or 1 for each cell but the very first.
func (d *Decoder) Append(bits, line []byte) []byte {
	for _, b := range line {
		for shift := 7; shift >= 0; shift-- {
			level := b >> shift & 1
			switch {
			case !d.halfway:
				d.first, d.halfway = level, true
			case level == d.first: // this must be a boundary between two cells
				d.Violations++
			default:
				if d.primed {
					bits = append(bits, level^d.previous^1)
				}
				d.previous, d.primed, d.halfway = level, true, false
			}
		}
	}
	return bits
}

// Listener reads telegrams from a line signal, as a balise and a train do together. The zero value is ready.
type Listener struct {
	Decoder  Decoder
	Receiver coding.Receiver
	bits     []byte
}

// Hear takes more of the line and calls accepted for each telegram that the receiver accepts in it.
func (l *Listener) Hear(line []byte, accepted func(coding.Reception)) {
	l.bits = l.Decoder.Append(l.bits[:0], line)
	for _, bit := range l.bits {
		if l.Receiver.Push(bit) {
			accepted(l.Receiver.Last())
		}
	}
}
