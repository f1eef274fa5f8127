package layout

import (
	"slices"

	"github.com/tplexdb/tplex/input/internal/labels"
	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/input/internal/text"
)

// findLists decides whether the cells of v or members hold several labels.
func (l *Layout) findLists(s *table.Sample, previous labels.Lists) (err error) {
	isExport := s.Info().Clock != table.StatedClock{}
	separator := l.options.ListSeparator
	if l.Shape > Groups || l.JoinsV || separator == labels.NoLists || isExport && separator == "" {
		return nil
	}
	e := &labels.Evidence{
		Columns: len(l.Others), Groups: l.Shape == Groups, Exported: text.IsExportHeader(l.names), Separator: separator, Previous: previous,
	}
	l.ListEvidence = e
	var cells []int
	for _, r := range s.Records() {
		if u := l.UIn(r); u != "" {
			e.Singles = append(e.Singles, u)
		}
		cells = l.OthersIn(r, cells[:0])
		e.Columns = max(e.Columns, len(cells))
		for _, column := range cells {
			if cell := r.Cell(column); cell != "" {
				e.Cells = append(e.Cells, cell)
			}
		}
	}
	if l.Lists, err = e.Find(); err != nil || l.Lists.Any() {
		return err
	}
	if cell := e.Suspect(); cell != "" {
		l.Warnings = append(l.Warnings, labels.ListWarning(cell))
	}
	return nil
}

// SeeAddressLists takes a row of a mail log ahead of its turn, and reports whether the log has shown a list of addresses.
func (l *Layout) SeeAddressLists(r *table.Row) bool {
	return !r.Comment && slices.ContainsFunc(l.OthersIn(r, nil), func(column int) bool { return l.Lists.See(r.Cell(column)) })
}
