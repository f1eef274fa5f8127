package layout

import (
	"fmt"
	"slices"

	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/input/internal/times"
)

// numbersColumns reports whether a row is the 0, 1, 2 that data frames write for a header, and too unlike the rest to be data.
func (h *headerSearch) numbersColumns(index int) bool {
	cells := h.Rows[index].Cells
	if len(cells) > h.minWidth && cells[0] == "" { // the empty name of the index
		return countFrom(0, cells[1:])
	}
	if len(cells) < h.minWidth || !countFrom(0, cells) {
		return false
	}
	if slices.ContainsFunc(h.profiles, func(p profile) bool { return p.Kind != times.Number || p.IsPlainlyTime() }) {
		return true
	}
	// Of the three numbers two would be vertices, and it is rare for both to have no further contact.
	below := h.Rows[index+1:]
	return h.Info().Delimiter != table.Blanks && len(below) > 1 && !slices.ContainsFunc(below, func(r table.Row) bool {
		return slices.ContainsFunc(r.Cells, func(cell string) bool { return slices.Contains(cells[:h.minWidth], cell) })
	})
}

// firstRowWarnings warns if the first contact of a table may as well be its header.
func (l *Layout) firstRowWarnings(s *table.Sample) []string {
	if l.names != nil || l.options.Header != "" {
		return nil
	}
	records := s.Records()
	first := records[0]
	atOneTime := l.columns[roleTime] == 0 && records[len(records)-1].Cell(0) == "0"
	numbered := countFrom(0, first.Cells) && s.Info().Delimiter != table.Blanks && !atOneTime
	if !numbered && (!l.options.Static || !l.hasUniqueFirstRow(records)) {
		return nil
	}
	return []string{fmt.Sprintf("read the first row, %s, as a contact: if it is a header, pass --header yes", table.Excerpt(first.Text()))}
}

// hasUniqueFirstRow reports whether the first row has words that occur nowhere else, although most labels recur.
func (l *Layout) hasUniqueFirstRow(records []*table.Row) bool {
	counts := map[string]int{}
	for _, r := range records {
		for _, column := range l.OthersIn(r, l.of(roleU)) {
			counts[r.Cell(column)]++
		}
	}
	recurs := func(column int) bool {
		cell := records[0].Cell(column)
		return counts[cell] > 1 || l.options.Format.Resembles(cell)
	}
	return len(counts) <= len(records)+2 && len(records) > 2 && !l.Lists.Any() && !slices.ContainsFunc(l.OthersIn(records[0], l.of(roleU)), recurs)
}
