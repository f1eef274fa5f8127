package labels

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/tplexdb/tplex/input/internal/table"
)

// The first rows of a table decide about its lists. The decision is taken again at the end, from the distinct cells
// of all rows, and a cell that it reads otherwise gets a warning. So all orders of the rows that get none read alike.

// A Recheck collects the cells of a table whose lists are split, until its memory is full.
type Recheck struct {
	sample         Evidence
	singles, cells *Watch
}

// NewRecheck returns a Recheck that adds about maxBytes at most to the evidence of the first rows.
func NewRecheck(sample Evidence, maxBytes int64) *Recheck {
	return &Recheck{sample, NewWatch(maxBytes / 2), NewWatch(maxBytes / 2)}
}

// SeeSingle takes a cell of u.
func (r *Recheck) SeeSingle(cell string) { r.singles.add(cell) }

// SeeCell takes a cell of v or members.
func (r *Recheck) SeeCell(cell string) { r.cells.add(cell) }

// Warnings returns a line if all rows together speak against the lists that were used.
func (r *Recheck) Warnings(used Lists) []string {
	e := r.sample
	e.Singles, e.Cells = slices.Concat(e.Singles, r.singles.labels), slices.Concat(e.Cells, r.cells.labels)
	found, err := e.Find()
	if err != nil {
		return []string{err.Error()}
	}
	cell := e.readOtherwise(used, found)
	if cell == "" {
		return nil
	}
	return []string{fmt.Sprintf("read %s, as the first rows suggest, but later rows speak for another reading of %q: settle it with --list-separator",
		used.Describe(), table.Excerpt(cell))}
}

// LateList returns a label that was read whole, going by the evidence of some first rows, and that looks like
// a list among all labels. It returns nothing if there is none.
func (w *Watch) LateList(sample Evidence) string {
	sample.Cells = w.labels
	found, _ := sample.Find() // what may be a name may also be a list
	return cmp.Or(sample.readOtherwise(Lists{}, found), sample.Suspect())
}

// readOtherwise returns a cell in which two readings find different labels, or nothing.
func (e Evidence) readOtherwise(a, b Lists) string {
	if a == b || !a.Any() && !b.Any() {
		return ""
	}
	for _, cell := range e.Cells {
		first, _ := a.Split(nil, cell, false)
		second, _ := b.Split(nil, cell, false)
		if !slices.Equal(first, second) {
			return cell
		}
	}
	for _, cell := range e.Singles {
		if a.One(cell) != b.One(cell) {
			return cell
		}
	}
	return ""
}
