package yamlnode

import (
	"io"
	"os"
	"path/filepath"

	"leud/internal/problem"
)

// Row gives a mapping that comes from a row of a table at another place. Empty values are left out.
func (n *Node) Row(place problem.Place, keys, values []string) *Node {
	row := &Node{Place: place, problems: n.problems, kind: mapping}
	cell := func(text string) *Node { return &Node{Place: place, problems: n.problems, kind: scalar, text: text} }
	for i, value := range values {
		if value != "" {
			row.pairs = append(row.pairs, Pair{cell(keys[i]), cell(value)})
		}
	}
	return row
}

// Path gives the file that a value names. A relative path starts at the folder of the value's own file.
func (n *Node) Path() string {
	path := n.Text()
	if path == "" || filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(filepath.Dir(n.Place.File), path)
}

// Open lets a function read the file that a value names.
func (n *Node) Open(read func(path string, file io.Reader)) {
	path := n.Path()
	if path == "" {
		return
	}
	file, err := os.Open(path)
	if err != nil {
		n.Errorf("cannot read %s: %v; a relative path starts at this file's folder", path, problem.Cause(err))
		return
	}
	defer file.Close()
	read(path, file)
}
