package output

import (
	"cmp"
	"io"
	"iter"
	"maps"
	"slices"
	"strconv"

	"github.com/tplexdb/tplex/internal/seq"
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/wire"
)

// A Group is a row of a group-by-individual matrix.
type Group struct {
	ID          string // if it is empty, the number of the row
	Individuals []string
}

// WriteGBI writes a group-by-individual matrix as CSV: a row for each group, with its id and then a 1 or a 0 for everyone
// who is in any. Only the last group settles the columns, so the groups wait in a file under tempDir.
func WriteGBI[R any](to io.Writer, tempDir string, rows iter.Seq2[R, error], groupOf func(R) Group) error {
	file := spill.NewRecordFile(tempDir)
	defer file.Close()
	var locations []spill.Location
	columnOf := map[string]int{}
	err := seq.Each(rows, func(row R) error {
		group := groupOf(row)
		locations = append(locations, spill.Location{})
		return file.Put(&locations[len(locations)-1], func(b *wire.Buffer) {
			b.Text(cmp.Or(group.ID, strconv.Itoa(len(locations))))
			for _, label := range group.Individuals {
				columnOf[label] = 0
				b.Text(label)
			}
		})
	})
	if err != nil {
		return err
	}

	columns := []Column{{"id", Text}}
	for _, label := range slices.Sorted(maps.Keys(columnOf)) {
		columnOf[label] = len(columns)
		columns = append(columns, Column{label, Integer})
	}
	for columnOf[columns[0].Name] != 0 {
		columns[0].Name += "_"
	}
	w := NewWriter(to, CSV, Clock{}, columns...)
	cells := make([]int64, len(columns))
	return WriteRows(w, Each(locations), func(at spill.Location) error {
		clear(cells)
		err := file.Get(at, func(r *wire.Reader) {
			w.Text(string(r.Bytes()))
			for r.Left() > 0 {
				cells[columnOf[string(r.Bytes())]] = 1
			}
		})
		if err != nil {
			return err
		}
		for _, cell := range cells[1:] {
			w.Int(cell)
		}
		return w.EndRow()
	})
}
