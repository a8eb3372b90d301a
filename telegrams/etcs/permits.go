package etcs

import "slices"

// Exceeds lists the ways in which t permits more than limit does. It compares authority, static speeds,
// temporary restrictions, mode profile, orders to shunting and staff responsible, and this project's spot orders.
func (t *Telegram) Exceeds(limit *Telegram) []Finding {
	var f findings
	opaque := func(p *Packet) bool { return !p.Understood() }
	// What one of them lacks in ETCS packets it may say in national data.
	lacking, adding := Error, Error
	if slices.ContainsFunc(t.Packets, opaque) || t.IsLoop() || t.Header.Value("M_MCOUNT") == 254 {
		lacking = Warning
	}
	if slices.ContainsFunc(limit.Packets, opaque) {
		adding = Warning
	}
	limits := limit.parts()
	for i, part := range t.parts() {
		part.exceeds(&f, limits[i], lacking, adding)
	}
	if slices.ContainsFunc(t.Packets, opaque) || slices.ContainsFunc(limit.Packets, opaque) {
		f.add(Unchecked, "packets with no layout here could not be checked")
	}
	return f
}

func (p part) exceeds(f *findings, limit part, lacking, adding Severity) {
	own, other := p.get(Authority), limit.get(Authority)
	moves := own != nil && own.Value("V_MAIN") > 0
	switch {
	case own == nil && other == nil:
	case own == nil && other.Value("V_MAIN") == 0 && !p.infill:
		f.add(lacking, "it lacks the stop order (%v)", p)
	case own == nil:
		f.add(Warning, "it lacks packet 12, so a train keeps the authority that it has (%v)", p)
	case moves && other == nil:
		f.add(adding, "it gives an authority where the other gives none (%v)", p)
	case moves:
		p.exceedsAuthority(f, own, other)
		p.exceedsOnTheWay(f, limit, authorityLength(own), lacking)
	}

	for _, order := range []struct {
		number PacketNumber
		name   string
	}{{Shunting, "Q_ASPECT"}, {StaffResponsible, "Q_SRSTOP"}} {
		own, other := p.get(order.number), limit.get(order.number)
		switch {
		case other == nil || other.Value(order.name) != 0:
		case own == nil:
			f.add(Warning, "it lacks the stop order of packet %d (%v)", order.number, p)
		case own.Value(order.name) != 0:
			f.add(Error, "%s says go in place of stop (%v)", order.name, p)
		}
	}
	if p.spotRank() < limit.spotRank() {
		f.add(lacking, "its M_SPOT restricts less (%v)", p)
	}
}

func (p part) exceedsAuthority(f *findings, own, other Fields) {
	for _, name := range []string{"V_MAIN", "V_EMA"} {
		if own.Value(name) > other.Value(name) {
			f.add(Error, "%s is %s in place of %s (%v)", name, own.Get(name).Meaning(), other.Get(name).Meaning(), p)
			return
		}
	}
	if length, limit := authorityLength(own), authorityLength(other); length > limit {
		f.add(Error, "its authority runs %s in place of %s (%v)", quantity(length, "m"), quantity(limit, "m"), p)
	}
}

func (p part) exceedsOnTheWay(f *findings, limit part, length float64, lacking Severity) {
	own, other := p.get(Speeds), limit.get(Speeds)
	for _, changes := range []Fields{own, other} {
		at := 0.0
		for _, step := range changes.Series("steps") {
			at += step.Metres("D_STATIC")
			if a, b := speedAt(own, at), speedAt(other, at); at < length && a != nil && b != nil && a.Value > b.Value {
				f.add(Error, "its static speed at %s is %s in place of %s (%v)", quantity(at, "m"), a.Meaning(), b.Meaning(), p)
				return
			}
		}
	}
	if limit.get(Modes) != nil && p.get(Modes) == nil {
		f.add(lacking, "it lacks the mode profile (%v)", p)
	}
	for _, wanted := range limit.packets {
		covers := func(q *Packet) bool {
			a, b := q.Fields, wanted.Fields
			return q.Number() == Restriction && a.Value("V_TSR") <= b.Value("V_TSR") && a.Metres("D_TSR") <= b.Metres("D_TSR") &&
				a.Metres("D_TSR")+a.Metres("L_TSR") >= b.Metres("D_TSR")+b.Metres("L_TSR")
		}
		if wanted.Number() == Restriction && wanted.Fields.Metres("D_TSR") < length && !slices.ContainsFunc(p.packets, covers) {
			f.add(lacking, "it lacks temporary restriction %d (%v)", wanted.Fields.Value("NID_TSR"), p)
		}
	}
}

// speedAt gives the V_STATIC in force at a distance, or nil where the profile says nothing.
func speedAt(profile Fields, where float64) (speed *Field) {
	at := 0.0
	for _, step := range profile.Series("steps") {
		if at += step.Metres("D_STATIC"); at > where {
			break
		}
		if speed = step.Get("V_STATIC"); speed.Value == speedProfile.end {
			return nil
		}
	}
	return speed
}

// spotRank orders M_SPOT: none and clear, speed check, warning, stop.
func (p part) spotRank() (rank int) {
	for _, packet := range p.packets {
		if packet.payload != nil && packet.payload.xuser == OwnXUser {
			rank = max(rank, slices.Index([]uint64{4, 2, 3}, packet.Fields.Value("M_SPOT"))+1)
		}
	}
	return rank
}
