package etcs

import (
	"fmt"
	"slices"
)

// Diff lists what differs between two telegrams, one line for each field. Packets are paired by number and
// direction, so that one more packet does not make all after it differ.
func Diff(from, to *Telegram) []string {
	var lines []string
	differ := func(what string, a, b string) {
		if a != b {
			lines = append(lines, fmt.Sprintf("%s: %s -> %s", what, a, b))
		}
	}
	fields := func(place string, a, b Fields) {
		paths, values := []string{}, map[string][2]string{}
		for side, f := range [2]Fields{a, b} {
			f.walk("", func(path string, field *Field) {
				pair, seen := values[path]
				if !seen {
					paths, pair = append(paths, path), [2]string{"absent", "absent"}
				}
				if pair[side] = fmt.Sprint(field.Value); field.Meaning() != "" {
					pair[side] += " (" + field.Meaning() + ")"
				}
				values[path] = pair
			})
		}
		for _, path := range paths {
			differ(place+" "+path, values[path][0], values[path][1])
		}
	}
	bits := func(b Bits) string { return fmt.Sprintf("%q", b) }

	differ("format", from.Format.String(), to.Format.String())
	fields("header", from.Header, to.Header)
	partners := pairPackets(from.Packets, to.Packets)
	for i, p := range from.Packets {
		if partners[i] < 0 {
			lines = append(lines, p.title()+": removed")
			continue
		}
		place, q := fmt.Sprintf("packet %d", p.Number()), to.Packets[partners[i]]
		if count := countPackets(from.Packets, p.Number()); count > 1 {
			place += fmt.Sprintf(" (%d of %d)", countPackets(from.Packets[:i+1], p.Number()), count)
		}
		fields(place, p.Fields, q.Fields)
		differ(place+" bits", bits(p.Bits), bits(q.Bits))
	}
	for j, q := range to.Packets {
		if !slices.Contains(partners, j) {
			lines = append(lines, q.title()+": added")
			fields(fmt.Sprintf("packet %d", q.Number()), nil, q.Fields[1:])
			differ(fmt.Sprintf("packet %d bits", q.Number()), bits(""), bits(q.Bits))
		}
	}
	if !slices.IsSorted(slices.DeleteFunc(partners, func(j int) bool { return j < 0 })) {
		lines = append(lines, "packets: in another order")
	}
	differ("fill", bits(from.Fill), bits(to.Fill))
	differ("rest", bits(from.Rest), bits(to.Rest))
	return lines
}

func countPackets(packets []*Packet, number PacketNumber) (count int) {
	for _, p := range packets {
		if p.Number() == number {
			count++
		}
	}
	return count
}

// pairPackets gives for each packet the index of its counterpart, or -1. The closer matches go first.
func pairPackets(from, to []*Packet) []int {
	partners := slices.Repeat([]int{-1}, len(from))
	for _, names := range [][]string{{"NID_PACKET", "Q_DIR", "NID_XUSER", "NID_TSR"}, {"NID_PACKET", "Q_DIR"}, {"NID_PACKET"}} {
		for i, p := range from {
			for j, q := range to {
				differs := func(name string) bool { return p.Fields.Value(name) != q.Fields.Value(name) }
				if partners[i] < 0 && !slices.Contains(partners, j) && !slices.ContainsFunc(names, differs) {
					partners[i] = j
				}
			}
		}
	}
	return partners
}
