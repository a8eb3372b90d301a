package coding

import (
	"encoding/hex"
	"fmt"
)

// UserData is the content of a telegram before shaping. Values are comparable.
type UserData struct {
	format Format
	data   [104]byte
}

// Telegram is a shaped telegram, legal or not. Values are comparable; the zero Telegram is no telegram.
type Telegram struct {
	format Format
	data   [128]byte
}

// NewUserData takes 27 or 104 bytes, left-aligned and padded with zero bits.
func NewUserData(data []byte) (UserData, error) {
	format, err := formatOf(data, Format.UserBits, "user data")
	if err != nil {
		return UserData{}, err
	}
	u := UserData{format: format}
	copy(u.data[:], data)
	return u, nil
}

// NewTelegram takes 43 or 128 bytes, left-aligned and padded with zero bits. It tests no condition.
func NewTelegram(data []byte) (Telegram, error) {
	format, err := formatOf(data, Format.Bits, "a shaped telegram")
	if err != nil {
		return Telegram{}, err
	}
	t := Telegram{format: format}
	copy(t.data[:], data)
	return t, nil
}

func formatOf(data []byte, length func(Format) int, what string) (Format, error) {
	for _, format := range [...]Format{Short, Long} {
		bits := length(format)
		if len(data) != wholeBytes(bits) {
			continue
		}
		last, padding := data[len(data)-1], len(data)*8-bits
		if clean := last >> padding << padding; clean != last {
			return 0, fmt.Errorf("the padding after bit %d is not zero; if the bits are left-aligned, end with %02X in place of %02X",
				bits, clean, last)
		}
		return format, nil
	}
	return 0, fmt.Errorf("%s has %d or %d bytes, not %d", what, wholeBytes(length(Short)), wholeBytes(length(Long)), len(data))
}

func wholeBytes(bits int) int { return (bits + 7) / 8 }

func upperHex(data []byte) string {
	const digits = "0123456789ABCDEF"
	var text [256]byte
	for i, b := range data {
		text[2*i], text[2*i+1] = digits[b>>4], digits[b&15]
	}
	return string(text[:2*len(data)])
}

// Format tells long from short.
func (u UserData) Format() Format { return u.format }

// Bytes gives the bits left-aligned and padded with zeros.
func (u UserData) Bytes() []byte { return u.data[:wholeBytes(u.format.UserBits())] }

// String gives upper-case hex.
func (u UserData) String() string { return upperHex(u.Bytes()) }

// Format tells long from short.
func (t Telegram) Format() Format { return t.format }

// Bytes gives the bits left-aligned and padded with zeros.
func (t Telegram) Bytes() []byte { return t.data[:wholeBytes(t.format.Bits())] }

// String gives upper-case hex.
func (t Telegram) String() string { return upperHex(t.Bytes()) }

// Bit gives bit i in the order of sending, as 0 or 1.
func (t *Telegram) Bit(i int) byte { return t.data[i>>3] >> (7 - i&7) & 1 }

// ShapingBits gives the scrambling bits and the extra shaping bits.
func (t Telegram) ShapingBits() (sb, esb int) {
	var r ring
	r.load(&t)
	at := t.format.controlAt() + controlBits
	return int(r.get(at, sbBits)), int(r.get(at+sbBits, esbBits))
}

// MarshalText gives upper-case hex.
func (t Telegram) MarshalText() ([]byte, error) { return []byte(t.String()), nil }

// UnmarshalText reads what MarshalText writes.
func (t *Telegram) UnmarshalText(text []byte) error {
	data, err := hex.AppendDecode(nil, text)
	if err != nil {
		return err
	}
	*t, err = NewTelegram(data)
	return err
}
