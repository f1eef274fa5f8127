package output

import (
	"slices"

	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/catalogue/column"
)

// An AnalysisLayout says how the rows of an analysis are written.
type AnalysisLayout struct {
	Headers    []column.Header
	Show       []string // attributes, as further columns for each column of labels
	Attributes db.Attributes
}

// Columns returns those of the analysis, and then those of the attributes.
func (l AnalysisLayout) Columns() (columns []Column) {
	for _, h := range l.Headers {
		columns = append(columns, Column{h.Name, h.Kind})
	}
	for _, h := range l.Headers {
		if h.Labels {
			columns = WithAttributes(columns, h.Kind, h.Prefix, l.Show)
		}
	}
	return columns
}

// ListsGroups reports whether a column has lists of labels, which make each row a group.
func ListsGroups(headers []column.Header) bool { return slices.ContainsFunc(headers, listsLabels) }

func listsLabels(h column.Header) bool { return h.Labels && h.Kind == List }

// Group returns the id of a row, if it has one, and all who are in its lists.
func (l AnalysisLayout) Group(cells []column.Cell) (g Group) {
	for i, h := range l.Headers {
		if h.Name == "id" {
			g.ID = cells[i].Text
		}
		if listsLabels(h) {
			g.Individuals = append(g.Individuals, cells[i].List...)
		}
	}
	return g
}

// WriteRow writes a value in each of the Columns.
func (l AnalysisLayout) WriteRow(w *Writer, cells []column.Cell) {
	for i, h := range l.Headers {
		w.cell(h.Kind, cells[i])
	}
	for i, h := range l.Headers {
		switch {
		case listsLabels(h):
			w.attributeLists(l.Attributes, l.Show, cells[i].List)
		case h.Labels:
			w.Attributes(l.Attributes, l.Show, cells[i].Text)
		}
	}
}

func (w *Writer) cell(kind Kind, c column.Cell) {
	switch {
	case c.Null:
		w.Null()
	case kind == Text:
		w.Text(c.Text)
	case kind == List:
		w.List(c.List)
	case kind == Fraction:
		w.fraction(c.Fraction)
	case kind == Boolean:
		w.boolean(c.Boolean)
	default:
		w.scalar(kind, c.Int)
	}
}
