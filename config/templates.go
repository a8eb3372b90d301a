package config

import (
	"embed"
	"io/fs"
	"slices"
	"strings"
	"sync"

	"leud/internal/problem"
	"leud/internal/yamlnode"
	"leud/telegrams/progfile"
)

//go:embed templates/*.yaml
var templateFiles embed.FS

// template is a kind of signal with every lamp that it can have.
type template struct {
	name     string
	lamps    []string
	aspects  []progfile.Aspect
	optional []string
}

var templates = sync.OnceValue(func() (all []template) {
	paths, _ := fs.Glob(templateFiles, "templates/*.yaml")
	var problems problem.List
	for _, path := range paths {
		text, _ := templateFiles.ReadFile(path)
		root := yamlnode.Parse(problem.Place{File: path, Line: 1}, text, &problems).Only("lamps", "optional", "aspects")
		t := template{name: strings.TrimSuffix(strings.TrimPrefix(path, "templates/"), ".yaml"), lamps: texts(root.Get("lamps")), optional: texts(root.Get("optional"))}
		for _, p := range root.Get("aspects").Pairs() {
			aspect := progfile.Aspect{Name: p.Key.Name()}
			for _, n := range p.Value.Items() {
				aspect.Patterns = append(aspect.Patterns, readPattern(n, t.lamps))
			}
			for _, earlier := range t.aspects {
				checkDistinct(p.Key, &earlier, &aspect)
			}
			t.aspects = append(t.aspects, aspect)
		}
		all = append(all, t)
	}
	if err := problems.Err(); err != nil {
		panic(err)
	}
	return all
})

func texts(list *yamlnode.Node) (all []string) {
	for _, n := range list.Items() {
		all = append(all, n.Text())
	}
	return all
}

// applyTemplate gives a signal those aspects of its template that its wired lamps can show.
func (c *compiler) applyTemplate(s *progfile.Signal, n *yamlnode.Node) {
	var names []string
	for _, t := range templates() {
		names = append(names, t.name)
	}
	chosen := n.Get("template").Index("template", names)
	if chosen < 0 {
		return
	}
	t, before := templates()[chosen], c.problems.Count()
	var wired []int // for each lamp of the signal, that of the template
	for _, p := range n.Get("lamps").Pairs() {
		wired = append(wired, p.Key.Index("lamp of "+t.name, t.lamps))
	}
	for _, item := range n.Get("with").Items() {
		item.Index("optional aspect of "+t.name, t.optional)
	}
	for _, item := range n.Get("without").Items() {
		item.Index("aspect of "+t.name, aspectNames(&progfile.Signal{Aspects: t.aspects}))
	}
	if c.problems.Count() > before {
		return
	}

	with, without := texts(n.Get("with")), texts(n.Get("without"))
	c.unwired[s.Name] = map[string]string{}
	for _, full := range t.aspects {
		if slices.Contains(without, full.Name) || slices.Contains(t.optional, full.Name) && !slices.Contains(with, full.Name) {
			continue
		}
		aspect, missing := narrow(full, wired)
		if len(aspect.Patterns) > 0 {
			s.Aspects = append(s.Aspects, aspect)
		} else {
			c.unwired[s.Name][full.Name] = t.lamps[missing]
		}
	}
	// The first aspect stands in whenever the lamps are in doubt.
	if first := t.aspects[0].Name; len(s.Aspects) == 0 || s.Aspects[0].Name != first {
		n.Get("template").Errorf("the signal cannot show %q, its most restrictive aspect; wire its lamps, and do not leave it out", first)
		return
	}
	n.Get("template").Notef("%s has the aspects %s; check them against the wiring plan, for a lamp that is not wired counts as dark",
		s.Name, strings.Join(aspectNames(s), ", "))
}

// narrow keeps the patterns that need only wired lamps, and gives a lamp that the others lack.
func narrow(full progfile.Aspect, wired []int) (aspect progfile.Aspect, missing int) {
	aspect.Name = full.Name
	for _, pattern := range slices.Backward(full.Patterns) {
		possible := true
		for lamp, need := range pattern {
			if (need == progfile.Lit || need == progfile.Flashing) && !slices.Contains(wired, lamp) {
				possible, missing = false, lamp
			}
		}
		if possible {
			own := make(progfile.Pattern, len(wired))
			for i, lamp := range wired {
				own[i] = pattern[lamp]
			}
			aspect.Patterns = slices.Insert(aspect.Patterns, 0, own)
		}
	}
	return aspect, missing
}
