package output

import (
	"io"
	"iter"
	"slices"

	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/catalogue/column"
)

// A PlexLayout says how plexes become rows.
type PlexLayout struct {
	Long       bool     // one row for each member, not for each plex
	Show       []string // attributes of the members, as further columns
	Attributes db.Attributes
}

func (l PlexLayout) columns(measures []column.Column[db.Measures]) []Column {
	members := Column{"members", List}
	if l.Long {
		members = Column{"member", Text}
	}
	columns := []Column{{"id", Text}, {"start", Time}, {"end", Time}, {"size", Integer}, members}
	for _, c := range measures {
		columns = append(columns, Column{c.Name, c.Kind})
	}
	return WithAttributes(columns, members.Kind, "", l.Show)
}

// WithAttributes appends a column for each attribute, under a name that no other column has.
func WithAttributes(columns []Column, kind Kind, prefix string, attributes []string) []Column {
	for _, name := range attributes {
		name = prefix + name
		for slices.ContainsFunc(columns, func(c Column) bool { return c.Name == name }) {
			name += "_"
		}
		columns = append(columns, Column{name, kind})
	}
	return columns
}

// Attributes writes the named attributes of a label, each of which may be missing.
func (w *Writer) Attributes(a db.Attributes, names []string, label string) {
	for _, name := range names {
		w.textOrNull(a[name][label])
	}
}

// attributeLists writes a list for each named attribute, with an item for each label.
func (w *Writer) attributeLists(a db.Attributes, names, labels []string) {
	for _, name := range names {
		w.values = w.values[:0]
		for _, label := range labels {
			w.values = append(w.values, a[name][label])
		}
		w.List(w.values)
	}
}

// WritePlexes writes plexes in any format of rows.
func WritePlexes(to io.Writer, f Format, clock Clock, l PlexLayout, plexes iter.Seq2[db.Plex, error]) error {
	w := NewWriter(to, f, clock, l.columns(nil)...)
	return WriteRows(w, plexes, func(p db.Plex) error { return l.write(w, p, func() {}) })
}

// WriteMeasured is WritePlexes with a column for each measure.
func WriteMeasured(to io.Writer, f Format, clock Clock, l PlexLayout, plexes iter.Seq2[db.MeasuredPlex, error]) error {
	measures := column.Measures()
	w := NewWriter(to, f, clock, l.columns(measures)...)
	return WriteRows(w, plexes, func(p db.MeasuredPlex) error {
		return l.write(w, p.Plex, func() {
			for _, c := range measures {
				w.cell(c.Kind, c.Cell(p.Measures))
			}
		})
	})
}

// write writes the row or the rows of a plex.
func (l PlexLayout) write(w *Writer, p db.Plex, writeMeasures func()) error {
	id := p.ID()
	begin := func() {
		w.Text(id)
		w.Time(p.Start)
		w.Time(p.End)
		w.Int(int64(len(p.Members)))
	}
	if !l.Long {
		begin()
		w.List(p.Members)
		writeMeasures()
		w.attributeLists(l.Attributes, l.Show, p.Members)
		return w.EndRow()
	}
	for _, member := range p.Members {
		begin()
		w.Text(member)
		writeMeasures()
		w.Attributes(l.Attributes, l.Show, member)
		if err := w.EndRow(); err != nil {
			return err
		}
	}
	return nil
}
