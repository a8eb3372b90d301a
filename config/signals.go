package config

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"leud/internal/blindspot"
	"leud/internal/yamlnode"
	"leud/telegrams/progfile"
)

// signal adds a signal, or a criterion, which differs in its words and in having no order.
func (c *compiler) signal(key, n *yamlnode.Node, criterion bool) {
	s := progfile.Signal{Name: key.Name(), Criterion: criterion}
	lampsKey, aspectsKey := "lamps", "aspects"
	if criterion {
		lampsKey, aspectsKey = "contacts", "states"
		n.Only(lampsKey, "feed", aspectsKey)
	} else {
		n.Only("template", "with", "without", lampsKey, "night", "feed", aspectsKey)
	}
	if slices.Contains(c.signalNames(), s.Name) {
		key.Errorf("a signal has the name %q too; rename one", s.Name)
	}

	before := c.problems.Count()
	switch source, value := n.OneKey(lampsKey, "feed"); source {
	case lampsKey:
		c.lamps(&s, value, n.Get("night"))
	case "feed":
		s.Feed = c.feed(value)
		n.Key("night").Errorf("a feed has no lamps to dim; remove `night`")
		n.Key("template").Errorf("a template describes lamps; list the feed's codes under `aspects`")
	}
	if c.problems.Count() == before {
		if template := n.Get("template"); template != nil {
			n.Key(aspectsKey).Errorf("the template gives the aspects; remove these, or the template")
			c.applyTemplate(&s, n)
		} else {
			n.Key("with").Errorf("`with` picks a template's aspects; remove it")
			n.Key("without").Errorf("`without` drops a template's aspects; remove it")
			c.aspects(&s, entries(n.Need(aspectsKey, "{stop: {lit: [red]}, ...}"), aspectsKey, maxAspects))
		}
	}
	if c.problems.Count() == before {
		warnOfBlindSpots(&s, n.Get(lampsKey))
	}
	c.unit.Signals = append(c.unit.Signals, s)
}

func (c *compiler) signalNames() (names []string) {
	for _, s := range c.unit.Signals {
		names = append(names, s.Name)
	}
	return names
}

func lampNames(s *progfile.Signal) (names []string) {
	for _, lamp := range s.Lamps {
		names = append(names, lamp.Name)
	}
	return names
}

func aspectNames(s *progfile.Signal) (names []string) {
	for _, aspect := range s.Aspects {
		names = append(names, aspect.Name)
	}
	return names
}

func (c *compiler) lamps(s *progfile.Signal, lamps, night *yamlnode.Node) {
	type wire struct {
		channel progfile.Channel
		bit     uint8
	}
	taken := map[wire]string{}
	read := func(n *yamlnode.Node, user string, more ...string) *progfile.Sensor {
		before := c.problems.Count()
		sensor := c.sensor(n, more...)
		if sensor == nil || c.problems.Count() > before {
			return sensor
		}
		w := wire{sensor.Channel, sensor.Bit}
		if first, used := taken[w]; used {
			n.Errorf("%v is already wired to %s; give %s a channel of its own", sensor.Channel, first, user)
		}
		taken[w] = user
		if sensor.Current != nil && sensor.Current.Day != sensor.Current.Night && night == nil {
			n.Errorf("%s has night levels, but nothing says when it is night; add `night: {module: io, input: 7}` to the signal", user)
		}
		return sensor
	}
	s.Night = read(night, "the night input")
	for _, p := range entries(lamps, "lamps", maxLamps) {
		name := p.Key.Name()
		s.Lamps = append(s.Lamps, progfile.Lamp{
			Name: name, Main: *read(p.Value, name, "reserve", "second"),
			Reserve: read(p.Value.Get("reserve"), name+"'s reserve filament"), Second: read(p.Value.Get("second"), name+"'s second channel"),
		})
	}
}

func (c *compiler) feed(n *yamlnode.Node) *progfile.Feed {
	n.Only("module", "code", "complement", "life", "frozen")
	var taken []progfile.Channel
	register := func(key string) progfile.Channel {
		value := n.Need(key, "{holding_register: 0}")
		kinds := []string{string(progfile.HoldingRegister), string(progfile.InputRegister)}
		table, address := value.Only(kinds...).OneKey(kinds...)
		channel := progfile.Channel{Module: n.Need("module", "interlocking").Name(), Table: progfile.Table(table), Address: uint16(address.Int(0, math.MaxUint16, 0))}
		if slices.Contains(taken, channel) && table != "" {
			value.Errorf("%v is already used by this feed; give %s a register of its own", channel, key)
		}
		taken = append(taken, channel)
		return channel
	}
	f := &progfile.Feed{Code: register("code"), Complement: register("complement"), Life: register("life")}
	f.Frozen = n.Get("frozen").Duration(3*c.unit.Timing.Poll, 30*time.Second, max(500*ms, 3*c.unit.Timing.Poll))
	if apart := int(f.Code.Address) - int(f.Complement.Address); f.Code.Table != f.Complement.Table || apart*apart > (defaultGap+1)*(defaultGap+1) {
		n.Warnf("code and complement will be read in two requests, so a change may give a moment of fault telegram; put them side by side")
	}
	return f
}

func (c *compiler) aspects(s *progfile.Signal, pairs []yamlnode.Pair) {
	patterns := 0
	for _, p := range pairs {
		aspect := progfile.Aspect{Name: p.Key.Name()}
		if aspect.Name == "fault" {
			p.Key.Errorf("\"fault\" is the name of the fault telegram; call the aspect something else")
		}
		if len(p.Value.Items()) == 0 {
			p.Key.Errorf("aspect %q says nothing; write `{lit: [red]}`, `{code: 1}` for a feed, or `{}` for a dark signal", aspect.Name)
		}
		if patterns += len(p.Value.Items()); patterns > maxPatterns {
			p.Key.Errorf("there is room for only %d lamp combinations; use `any` for lamps that do not matter", maxPatterns)
			return
		}
		for _, n := range p.Value.Items() {
			if s.Feed == nil {
				aspect.Patterns = append(aspect.Patterns, readPattern(n, lampNames(s)))
				continue
			}
			for _, code := range n.Only("code").Need("code", "1").Items() {
				aspect.Codes = append(aspect.Codes, uint16(code.Int(0, math.MaxUint16, 0)))
			}
		}
		for _, earlier := range s.Aspects {
			checkDistinct(p.Key, &earlier, &aspect)
		}
		s.Aspects = append(s.Aspects, aspect)
	}
}

var needs = map[string]progfile.Need{"lit": progfile.Lit, "flashing": progfile.Flashing, "any": progfile.Any}

// readPattern gives needs of 0 after a mistake, which keeps that from being reported again as a clash.
func readPattern(n *yamlnode.Node, lamps []string) progfile.Pattern {
	pattern, sound := slices.Repeat(progfile.Pattern{progfile.Dark}, len(lamps)), n.IsMapping()
	for _, p := range n.Only("lit", "flashing", "any").Pairs() {
		for _, lamp := range p.Value.Items() {
			switch i, need := lamp.Index("lamp", lamps), needs[p.Key.Text()]; {
			case i < 0 || need == 0:
				sound = false
			case pattern[i] != progfile.Dark:
				lamp.Errorf("%s is named twice in this aspect; keep one", lamps[i])
			default:
				pattern[i] = need
			}
		}
	}
	if !sound {
		return slices.Repeat(progfile.Pattern{0}, len(lamps))
	}
	return pattern
}

func checkDistinct(at *yamlnode.Node, earlier, aspect *progfile.Aspect) {
	for _, pattern := range aspect.Patterns {
		if !slices.Contains(pattern, 0) && slices.ContainsFunc(earlier.Patterns, pattern.Overlaps) {
			at.Errorf("aspects %q and %q have the same lamps; give each its own combination", earlier.Name, aspect.Name)
		}
	}
	for _, code := range aspect.Codes {
		if slices.Contains(earlier.Codes, code) {
			at.Errorf("aspects %q and %q both have code %d; give each its own", earlier.Name, aspect.Name, code)
		}
	}
}

// warnOfBlindSpots gives one warning for each lamp and failure.
func warnOfBlindSpots(s *progfile.Signal, lamps *yamlnode.Node) {
	spots := blindspot.Find(s)
	for lamp := range s.Lamps {
		for failure := range blindspot.ReadsLit + 1 {
			var changes []string
			for _, spot := range spots {
				if spot.Lamp == lamp && spot.Failure == failure {
					changes = append(changes, fmt.Sprintf("%q reads as %q", s.Aspects[spot.From].Name, s.Aspects[spot.To].Name))
				}
			}
			if len(changes) > 0 {
				what, remedy := failure.Describe(s, lamp)
				lamps.Key(s.Lamps[lamp].Name).Warnf("%s: if %s, %s; %s", s.Name, what, strings.Join(changes, " and "), remedy)
			}
		}
	}
}
