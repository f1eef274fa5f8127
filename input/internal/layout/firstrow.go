package layout

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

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
	if l.skippedData {
		return []string{fmt.Sprintf("skipped %s above the header that --columns names", table.Plural(int64(l.titles), "row"))}
	}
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

// findCountLine notes whether the first row may hold the numbers of vertices and of edges: no label is above its first cell.
func (l *Layout) findCountLine(records []*table.Row) {
	vertices, err := strconv.Atoi(records[0].Cell(0))
	if err != nil || l.names != nil || l.options.Header != "" || !l.HasOnePair() || l.U+l.Others[0] != 0+1 {
		return
	}
	for _, r := range records[1:] {
		for _, column := range []int{l.U, l.Others[0]} {
			if label, err := strconv.Atoi(r.Cell(column)); err != nil || label > vertices {
				return
			}
		}
	}
	l.statedRows = records[0].Cells
}

// CountLineWarnings warns, once the rows of a table are counted, if the first one states how many follow.
func (l *Layout) CountLineWarnings(rows int64) []string {
	if l.statedRows == nil || rows < 3 || !slices.Contains(l.statedRows[1:], strconv.FormatInt(rows-1, 10)) {
		return nil
	}
	return []string{fmt.Sprintf("read the first row, %s, as a contact: if it counts the vertices and the %d rows below it, pass --header yes",
		table.Excerpt(strings.Join(l.statedRows, " ")), rows-1)}
}
