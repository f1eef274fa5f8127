package layout

import (
	"slices"
	"strings"

	"github.com/tplexdb/tplex/input/internal/table"
)

// findWidths decides how many cells a row may have. In a row of another width the cells may have shifted,
// so it is refused unless --columns lists the columns.
func (l *Layout) findWidths(s *table.Sample) {
	delimiter := s.Info().Delimiter
	width := table.UsualWidth(s.Records(), l.options.MinWidth())
	l.minWidth, l.maxWidth = l.last()+1, max(width, len(l.names))
	if l.options.Columns.listed || delimiter == 0 {
		l.maxWidth = table.MaxColumns
	} else if delimiter == table.Blanks {
		l.minWidth = max(l.minWidth, width)
	}
	// A row may stop short of its end, and of all but the first of several recipients or members.
	canStopShort := l.Lasts() || l.Shape <= Groups && len(l.Others) > 1
	if delimiter == 0 { // sheets and JSON leave out empty cells
		l.minWidth = 0
	} else if canStopShort {
		l.minWidth = min(l.minWidth, max(l.columns[roleTime], l.columns[roleEvent], l.U, l.columns[l.others()[0]])+1)
	}
}

// findLabelMarks notes whether labels in the first column may start as comments do, as hashtags would.
func (l *Layout) findLabelMarks(rows []table.Row) {
	for _, mark := range []string{"#", "%"} {
		if slices.ContainsFunc(rows, func(r table.Row) bool { return l.ShowsMark(&r, mark) }) {
			l.labelMarks += mark
		}
	}
}

// mayBePair reports whether the first column holds one endpoint of a pair, and a row has the time that a contact needs.
func (l *Layout) mayBePair(r *table.Row) bool {
	return l.Shape == Pairs && min(l.U, l.Others[0]) == 0 && (l.Static || l.options.Format.Resembles(l.Times().Text(r)))
}

// ShowsMark reports whether a row shows that labels may start with a mark: the endpoint that is not in its first column does.
func (l *Layout) ShowsMark(r *table.Row, mark string) bool {
	return l.mayBePair(r) && strings.HasPrefix(r.Cell(max(l.U, l.Others[0])), mark) && (!l.Static || !r.Comment)
}

// IsComment reports whether a row that starts with # or % is a comment.
func (l *Layout) IsComment(r *table.Row) bool {
	return !startsWithTag(r) || !strings.Contains(l.labelMarks, r.Cell(0)[:1])
}

// MayBeContact reports whether a comment would be a contact if the first rows had shown that labels start like it.
func (l *Layout) MayBeContact(comment *table.Row) bool {
	return startsWithTag(comment) && l.mayBePair(comment)
}

func startsWithTag(comment *table.Row) bool {
	first := comment.Cell(0)
	return len(first) > 1 && first[1] != ' '
}

// LateColumn returns the name of one of the EmptyColumns that a row fills, or nothing.
func (l *Layout) LateColumn(r *table.Row) string {
	for _, column := range l.EmptyColumns {
		if r.Cell(column) != "" {
			return columnName(l.names, column)
		}
	}
	return ""
}

// HidesData reports whether a comment is a row of data that was commented out.
func (l *Layout) HidesData(r *table.Row) bool {
	return len(r.Cells) >= l.minWidth && len(r.Cells) <= l.maxWidth &&
		l.options.Format.Resembles(strings.TrimLeft(l.Times().Text(r), "#%"))
}

// IsHeader reports whether a row repeats the header, as those of joined files do.
func (l *Layout) IsHeader(r *table.Row) bool {
	return l.names != nil && slices.Equal(r.Cells, l.names)
}

// IsOrdinary reports whether a row has the cells of u and v, and nothing that needs a closer look.
func (l *Layout) IsOrdinary(r *table.Row) bool {
	width := len(r.Cells)
	return width >= l.minWidth && width <= l.maxWidth && width > max(l.U, l.Others[0]) && !r.Comment && r.Nested == nil && r.Garbled == nil
}

// CheckWidth returns a fault if a row has none of the widths that the table's rows may have.
func (l *Layout) CheckWidth(r *table.Row) *table.Fault {
	const hint = "check its delimiters and quotes, or list the columns with --columns"
	switch width := len(r.Cells); {
	case r.Fault != nil:
		return r.Fault
	case width < l.minWidth:
		return table.Faultf("too few columns", "it has %d, not %d: %s", width, l.minWidth, hint)
	case width > l.maxWidth && !IsRemark(r.Cells[l.maxWidth:]):
		return table.Faultf("too many columns", "it has %d, not %d: %s", width, l.maxWidth, hint)
	}
	return nil
}

// IsRemark reports whether a row's surplus cells are empty or a comment.
func IsRemark(cells []string) bool {
	return strings.HasPrefix(cells[0], "#") || strings.Join(cells, "") == ""
}
