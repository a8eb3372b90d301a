package etcs

import (
	"fmt"
	"os"
	"strconv"
	"strings"
	"testing"
)

func flatten(elements []element, version Version) (words []string) {
	for _, e := range elements {
		if e.variable != nil {
			words = append(words, fmt.Sprintf("%s:%d", e.variable.name, e.variable.in(version).bits))
		}
		if e.counter != nil {
			words = append(words, flatten([]element{*e.counter}, version)...)
		}
		words = append(words, flatten(e.body, version)...)
	}
	return words
}

func TestLayoutsHaveTheVariablesAndWidthsOfTheSpecification(t *testing.T) {
	data, err := os.ReadFile("testdata/tables.txt")
	if err != nil {
		t.Fatal(err)
	}
	compared := map[*layout]bool{}
	for line := range strings.Lines(string(data)) {
		words := strings.Fields(line)
		if words[0] == "#" {
			continue
		}
		version := map[string]Version{"1.1": V1_1, "2.1": V2_1}[words[0]]
		number, _ := strconv.Atoi(words[1])
		p := Standard().packet(PacketNumber(number), version)
		if p == nil {
			t.Errorf("packet %d has no layout in %v", number, version)
			continue
		}
		compared[p] = true
		if got, want := strings.Join(flatten(p.elements, version), " "), strings.Join(words[2:], " "); got != want {
			t.Errorf("packet %d in %v:\n got %s\nwant %s", number, version, got, want)
		}
	}
	for _, p := range Standard().packets {
		if !compared[p] {
			t.Errorf("packet %d since %v has no table to be compared with", p.number, p.since)
		}
	}
}

func TestTheReferencePageIsCurrent(t *testing.T) {
	page, err := os.ReadFile("../../docs/packets.md")
	if err != nil || string(page) != Standard().Reference() {
		t.Errorf("docs/packets.md is out of date (%v); run `make docs`", err)
	}
}
