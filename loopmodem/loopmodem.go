// Package loopmodem holds what is particular to the Euroloop modem. Its cable carries the same signal as a
// balise's, so balisetx drives it.
package loopmodem

import (
	"time"

	"leud/telegrams/coding"
)

// airBitRate is the rate, in bits a second, at which the loop radiates.
const airBitRate = 9567.4

// ReadTime is how long a telegram must stay on the loop for a train to read it after a switch: the longest
// separator and the receiver's window (SUBSET-036, 4.3.3 and 4.3.4.1), at the rate in the air.
func ReadTime(format coding.Format) time.Duration {
	const separator = 128
	bits := separator + format.Bits() + format.ExtraBits()
	return time.Duration(float64(bits)/airBitRate*1000+1) * time.Millisecond
}
