package onboard

import (
	"errors"
	"math"
	"slices"
	"time"

	"leud/onboard/units"
)

// BrakeModel is how a train of one brake category stops on the level (OR 2.6).
type BrakeModel struct {
	// Percent is the name that the driver selects.
	Percent int
	// The train rolls freely for Reaction, and then slows evenly.
	Reaction     time.Duration
	Deceleration units.Acceleration
	// Longest is the longest train that may use it, or 0 for any.
	Longest units.Distance
}

// Allows reports whether a train of that length may use the model.
func (m BrakeModel) Allows(length units.Distance) bool { return m.Longest == 0 || length <= m.Longest }

// Margins is by how much a permitted speed of at most UpTo may be exceeded before each reaction (OR 4.9).
type Margins struct{ UpTo, Warning, Service, Emergency units.Speed }

// Vehicle is what is configured in a vehicle's computer. docs/onboard.md gives the source of each default.
type Vehicle struct {
	MaxSpeed units.Speed
	// Antenna is how far behind the front each cab's antenna is.
	Antenna units.Distance
	// BrakeModels come the weakest first, and Margins the slowest first.
	BrakeModels []BrakeModel
	Margins     []Margins
	// For TractionCut after an emergency brake order, the train may still gain speed at Traction (PR 7.5.2).
	// It must be no shorter than the time between two steps.
	TractionCut time.Duration
	Traction    units.Acceleration
	// ServiceBrake is false where that output can only cut the traction, as with a vacuum brake.
	ServiceBrake bool
	// AssumedGradient holds for a temporary restriction where no profile is known.
	AssumedGradient units.Gradient

	// Reduced holds without track data and without an expected loop; Approach at the end of an authority.
	Reduced, Approach units.Speed
	// ApproachMargin takes the place of the margins at the approach speed (PR 6.6.4).
	ApproachMargin              units.Speed
	Shunting, ShuntingOnTheLine units.Speed
	// RollAway is how far a train may roll back, or move when it must stand.
	RollAway    units.Distance
	Acknowledge time.Duration

	// RackUp and RackDown are the speeds on the three classes of rack section (PR 6.28).
	RackUp   units.Speed
	RackDown [3]units.Speed
	// RackSwitch is how long the vehicle may take to follow a change of rack mode.
	RackSwitch time.Duration
}

// DefaultVehicle gives the rule book's vehicle.
func DefaultVehicle() Vehicle {
	const short, long = 2 * time.Second, 3 * time.Second
	return Vehicle{
		MaxSpeed: 90, Antenna: 2,
		BrakeModels: []BrakeModel{
			{50, long, 0.52, 0}, {60, long, 0.61, 0}, {70, long, 0.70, 0}, {75, long, 0.74, 0},
			{80, short, 0.81, 200}, {85, short, 0.86, 200}, {90, short, 0.90, 200}, {100, short, 0.98, 200},
		},
		Margins:     []Margins{{35, 3, 4, 5}, {55, 4, 5, 7}, {units.Speed(math.Inf(1)), 5, 7, 10}},
		TractionCut: 100 * time.Millisecond, Traction: 0.5, ServiceBrake: true, AssumedGradient: -10,
		Reduced: 10, Approach: 10, ApproachMargin: 3, Shunting: 30, ShuntingOnTheLine: 60, RollAway: 2, Acknowledge: 5 * time.Second,
		RackUp: 40, RackDown: [3]units.Speed{30, 25, 20}, RackSwitch: 10 * time.Second,
	}
}

const maxBrakeModels = 8

func (v *Vehicle) check() error {
	unordered := func(m Margins) bool {
		return m.Warning < 0 || m.Warning > m.Service || m.Service > m.Emergency || m.Emergency == 0
	}
	switch {
	case len(v.BrakeModels) == 0 || len(v.BrakeModels) > maxBrakeModels:
		return errors.New("a vehicle has from one to eight brake models; add or remove some")
	case slices.ContainsFunc(v.BrakeModels, func(m BrakeModel) bool { return m.Deceleration <= 0 || m.Reaction < 0 }):
		return errors.New("a brake model does not brake; give it a deceleration")
	case !slices.ContainsFunc(v.BrakeModels, func(m BrakeModel) bool { return m.Allows(lengthStep) }):
		return errors.New("no brake model allows a train of 10 m; raise `longest`")
	case len(v.Margins) == 0 || slices.ContainsFunc(v.Margins, unordered):
		return errors.New("the margins must grow from warning over service to emergency; correct them")
	case !slices.IsSortedFunc(v.Margins, func(a, b Margins) int { return int(math.Copysign(1, float64(a.UpTo-b.UpTo))) }):
		return errors.New("the margins must come the slowest first; sort them")
	case min(v.MaxSpeed, v.Reduced, v.Approach, v.Shunting, v.ShuntingOnTheLine, v.RackUp, slices.Min(v.RackDown[:])) <= 0:
		return errors.New("a speed is not above zero; give each one")
	}
	return nil
}
