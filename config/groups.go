package config

import (
	"fmt"
	"slices"
)

// The special values of M_MCOUNT.
const (
	fitsNone = 254
	fitsAll  = 255
)

// checkGroups compares the balises of each balise group, and makes them switch together.
func (c *compiler) checkGroups() {
	for i, b := range c.outputs {
		for _, a := range c.outputs[:i] {
			if a.loop || b.loop {
				continue
			}
			first, second := &c.unit.Outputs[a.index], &c.unit.Outputs[b.index]
			x, y := a.fault.fields.Header, b.fault.fields.Header
			named := first.Group != "" && first.Group == second.Group
			if !named && (x.Value("NID_C") != y.Value("NID_C") || x.Value("NID_BG") != y.Value("NID_BG")) {
				continue
			}
			switch {
			case groupIdentity(a.fault) != groupIdentity(b.fault):
				b.key.Errorf("%s has %s, but %s of the same group has %s; correct one", second.Name, groupIdentity(b.fault), first.Name, groupIdentity(a.fault))
				continue
			case first.Group != "" && second.Group != "" && !named:
				b.key.Errorf("%s and %s are one balise group, so they must switch together; give both the same `group`", first.Name, second.Name)
			case x.Value("N_PIG") == y.Value("N_PIG"):
				b.key.Warnf("%s and %s are both N_PIG %d of one group; if they are two balises, give each its own", first.Name, second.Name, x.Value("N_PIG"))
			}
			if first.Group = max(first.Group, second.Group); first.Group == "" {
				first.Group = fmt.Sprintf("%d-%d", x.Value("NID_C"), x.Value("NID_BG"))
			}
			second.Group = first.Group
			checkCounters(a, b)
		}
	}
}

// together reports whether two telegrams of different outputs are sent at the same time.
func together(a, b *telegram) bool {
	return (a.path == nil) == (b.path == nil) && !conflict(a.path, b.path)
}

// checkCounters makes sure that a train takes the telegrams that belong together, and refuses a pair that it
// has read on either side of a switch.
func checkCounters(first, second *output) {
	for _, a := range first.all() {
		for _, b := range second.all() {
			x, y := a.fields.Header.Value("M_MCOUNT"), b.fields.Header.Value("M_MCOUNT")
			fit := x != fitsNone && y != fitsNone && (x == y || x == fitsAll || y == fitsAll)
			refusedOnPurpose := a.path == nil && (x == fitsNone || y == fitsNone)
			switch {
			case together(a, b) && !fit && !refusedOnPurpose:
				b.at.Errorf("%s has M_MCOUNT %d, but %s has %d, so a train would refuse the group; give both the same count",
					second.describe(b), y, first.describe(a), x)
			case fit && !sentTogether(first, a, second, b):
				b.at.Errorf("%s has M_MCOUNT %d and %s has %d, so a train would join them across a switch; give each aspect its own count",
					second.describe(b), y, first.describe(a), x)
			}
		}
	}
}

// sentTogether reports whether the bits of a and b go out together at some aspect, under whatever names.
func sentTogether(first *output, a *telegram, second *output, b *telegram) bool {
	return slices.ContainsFunc(first.all(), func(x *telegram) bool {
		return x.shaped == a.shaped && slices.ContainsFunc(second.all(), func(y *telegram) bool { return y.shaped == b.shaped && together(x, y) })
	})
}
