// Package progfile is the programming file: all that one unit needs to choose its telegrams, in the form in
// which it is stored. docs/formats.md gives the bytes.
package progfile

import (
	"fmt"
	"time"

	"periph.io/x/conn/v3/physic"

	"leud/telegrams/coding"
)

// Unit is the content of a programming file.
type Unit struct {
	Name    string   `json:"name"`
	Timing  Timing   `json:"timing"`
	Signals []Signal `json:"signals"`
	Outputs []Output `json:"outputs"`
}

// Timing holds the site file's times.
type Timing struct {
	Poll        time.Duration `json:"poll"`
	Settle      time.Duration `json:"settle"`
	Unsettled   time.Duration `json:"unsettled"`
	Stale       time.Duration `json:"stale"`
	Lease       time.Duration `json:"lease"`
	Discrepancy time.Duration `json:"discrepancy"`
	Flash       Flash         `json:"flash"`
}

// Flash bounds what counts as flashing.
type Flash struct {
	ShortestPeriod time.Duration `json:"shortest_period"`
	LongestPeriod  time.Duration `json:"longest_period"`
	ShortestPhase  time.Duration `json:"shortest_phase"`
	LongestPhase   time.Duration `json:"longest_phase"`
}

// Signal is a signal or a route criterion. It has lamps, one of Feed and SCI, both, or else Cascade.
type Signal struct {
	Name string `json:"name"`
	// Criterion marks points, an indicator or the like, whose states have no order.
	Criterion bool   `json:"criterion,omitempty"`
	Lamps     []Lamp `json:"lamps,omitempty"`
	// Night is on while the lamps are dimmed.
	Night   *Sensor  `json:"night,omitempty"`
	Feed    *Feed    `json:"feed,omitempty"`
	SCI     *SCI     `json:"sci,omitempty"`
	Cascade *Cascade `json:"cascade,omitempty"`
	// Aspects are in order, the most restrictive first.
	Aspects []Aspect `json:"aspects"`
}

// Lamp is one lamp circuit or contact.
type Lamp struct {
	Name string `json:"name"`
	Main Sensor `json:"main"`
	// Reserve is a second filament; the lamp is lit if either is.
	Reserve *Sensor `json:"reserve,omitempty"`
	// Second is an independent channel that must agree.
	Second *Sensor `json:"second,omitempty"`
}

// Sensor says how a channel's value becomes on or off.
type Sensor struct {
	Channel  Channel `json:"channel"`
	Inverted bool    `json:"inverted,omitempty"`
	// Bit picks one bit of a register that is not a current.
	Bit     uint8    `json:"bit,omitempty"`
	Current *Current `json:"current,omitempty"`
}

// Table is the kind of a channel.
type Table string

// The four Modbus tables, the host's own pins, and the two kinds of link.
const (
	DiscreteInput    Table = "input"
	Coil             Table = "coil"
	InputRegister    Table = "input_register"
	HoldingRegister  Table = "holding_register"
	GPIO             Table = "gpio"
	FromMaster       Table = "cascade"
	FromInterlocking Table = "sci"
)

// IsModbus reports whether the table belongs to a module.
func (t Table) IsModbus() bool { return t == DiscreteInput || t == Coil || t.IsRegister() }

// IsRegister reports whether the table's values have 16 bits.
func (t Table) IsRegister() bool { return t == InputRegister || t == HoldingRegister }

// Channel is one value that can be read: an address of a module, or a pin.
type Channel struct {
	Module  string `json:"module,omitempty"`
	Table   Table  `json:"table"`
	Address uint16 `json:"address,omitempty"`
	Pin     string `json:"pin,omitempty"`
	Pull    Pull   `json:"pull,omitempty"`
	// Pulses makes a pin's value the count of its edges, for a signal too short to poll.
	Pulses bool `json:"pulses,omitempty"`
	// meaning keeps what a link has posted for one version of the data from being read under another.
	meaning string
}

// Pull is a pin's internal resistor. The zero Pull leaves it as the board set it.
type Pull string

// The resistors that a pin can have.
const (
	PullUp   Pull = "up"
	PullDown Pull = "down"
)

func (c Channel) String() string {
	if c.Table == GPIO {
		return "gpio " + c.Pin
	}
	return fmt.Sprintf("%s %s %d", c.Module, c.Table, c.Address)
}

// Current turns a register into a lamp current: (value - Zero) · Scale.
type Current struct {
	Scale  physic.ElectricCurrent `json:"scale"`
	Zero   int32                  `json:"zero,omitempty"`
	Signed bool                   `json:"signed,omitempty"`
	Day    Levels                 `json:"day"`
	Night  Levels                 `json:"night"`
	// DriftPercent is how far a lit lamp may stray from its nominal current without a warning.
	DriftPercent int `json:"drift_percent,omitempty"`
}

// Levels are the thresholds of a lamp current. Between Off and On it proves nothing.
type Levels struct {
	Off     physic.ElectricCurrent `json:"off"`
	On      physic.ElectricCurrent `json:"on"`
	Over    physic.ElectricCurrent `json:"over"`
	Nominal physic.ElectricCurrent `json:"nominal,omitempty"`
}

// Feed is an interlocking's aspect code in three registers.
type Feed struct {
	Code       Channel `json:"code"`
	Complement Channel `json:"complement"`
	Life       Channel `json:"life"`
	// Frozen is how long the life counter may stand still.
	Frozen time.Duration `json:"frozen"`
}

// Aspect is shown by any of its patterns, or fed as any of its codes or commands.
type Aspect struct {
	Name     string    `json:"name"`
	Patterns []Pattern `json:"patterns,omitempty"`
	Codes    []uint16  `json:"codes,omitempty"`
	Commands []Command `json:"commands,omitempty"`
}

// Pattern has one Need for each lamp of its signal.
type Pattern []Need

// Need is what an aspect asks of one lamp.
type Need byte

// The needs, as they are stored.
const (
	Dark     Need = '-'
	Lit      Need = 'L'
	Flashing Need = 'F'
	Any      Need = '?'
)

// MarshalText gives a character for each lamp.
func (p Pattern) MarshalText() ([]byte, error) {
	text := make([]byte, len(p))
	for i, need := range p {
		text[i] = byte(need)
	}
	return text, nil
}

// UnmarshalText reads what MarshalText writes.
func (p *Pattern) UnmarshalText(text []byte) error {
	*p = make(Pattern, len(text))
	for i, c := range text {
		(*p)[i] = Need(c)
	}
	return nil
}

// Overlaps reports whether some state of the lamps fits both patterns.
func (p Pattern) Overlaps(q Pattern) bool {
	for i, need := range p {
		if need != q[i] && need != Any && q[i] != Any {
			return false
		}
	}
	return true
}

// OutputType is what an output drives.
type OutputType string

// The output types.
const (
	Balise OutputType = "balise"
	Loop   OutputType = "loop"
)

// Output is one line to a balise or a loop modem.
type Output struct {
	Name   string          `json:"name"`
	Type   OutputType      `json:"type"`
	Fault  coding.Telegram `json:"fault"`
	Choice Choice          `json:"choice"`
	// Group names the outputs that switch together.
	Group string `json:"group,omitempty"`
	// Hold is the least time that a loop keeps a telegram before a more permissive one.
	Hold time.Duration `json:"hold,omitempty"`
	// The supervision inputs are on for an open cable, a shorted cable, a sound modem and a passing train.
	Open     *Sensor `json:"open,omitempty"`
	Shorted  *Sensor `json:"shorted,omitempty"`
	ModemOK  *Sensor `json:"modem_ok,omitempty"`
	Blocking *Sensor `json:"blocking,omitempty"`
}

// Choice is a telegram, or else a case for each aspect of one signal.
type Choice struct {
	Telegram coding.Telegram `json:"telegram,omitzero"`
	Signal   int             `json:"signal,omitempty"` // index into Unit.Signals
	Cases    []Choice        `json:"cases,omitempty"`
}
