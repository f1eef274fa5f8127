package output

import (
	"io"
	"iter"
	"slices"

	"github.com/tplexdb/tplex/db"
)

// A PlexLayout says how plexes become rows.
type PlexLayout struct {
	Long       bool     // one row for each member, not for each plex
	Show       []string // attributes of the members, as further columns
	Attributes db.Attributes
}

func (l PlexLayout) columns() []Column {
	columns := []Column{{"id", Text}, {"start", Time}, {"end", Time}, {"size", Integer}}
	if l.Long {
		return WithAttributes(append(columns, Column{"member", Text}), Text, "", l.Show)
	}
	return WithAttributes(append(columns, Column{"members", List}), List, "", l.Show)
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
	w := NewWriter(to, f, clock, l.columns()...)
	begin := func(id string, p db.Plex) {
		w.Text(id)
		w.Time(p.Start)
		w.Time(p.End)
		w.Int(int64(len(p.Members)))
	}
	if l.Long {
		return WriteRows(w, plexes, func(p db.Plex) error {
			id := p.ID()
			for _, member := range p.Members {
				begin(id, p)
				w.Text(member)
				w.Attributes(l.Attributes, l.Show, member)
				if err := w.EndRow(); err != nil {
					return err
				}
			}
			return nil
		})
	}
	return WriteRows(w, plexes, func(p db.Plex) error {
		begin(p.ID(), p)
		w.List(p.Members)
		w.attributeLists(l.Attributes, l.Show, p.Members)
		return w.EndRow()
	})
}
