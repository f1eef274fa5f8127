// Package catalogue describes an analysis to the programs that offer it. Its command, its route,
// its Python functions and its row in the manual are all made from one [Entry].
package catalogue

import (
	"context"
	"iter"

	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/catalogue/column"
	"github.com/tplexdb/tplex/internal/seq"
)

// An Entry describes one analysis. It holds the values of its options, so it serves one question.
type Entry struct {
	Name    string // of the command, the route and the functions
	Summary string // one line, as an order and without a full stop
	Help    string // what the fields mean
	Example string // command lines

	Input      Input
	Options    []Option
	Positional []string // the parameters that Python takes without their names

	// Noun is what the rows are, such as "pairs". It gives the analysis a limit and a count. A summary has none.
	Noun string

	// Sorts says that the analysis heeds the Sort and the Limit of its selection's filter.
	// Otherwise it gets neither, and the limit cuts its rows.
	Sorts bool

	// Table returns the columns and the rows, for the options as they have been set. It does no work yet.
	Table func() column.Table

	// Gatherings, if not nil, yields those of which the rows are made. They can also be drawn, or written as a graph.
	Gatherings func(context.Context, *db.Selection) iter.Seq2[db.Gathering, error]
}

// Rows runs the analysis on a selection, which lasts as long as the iteration. It drops the parts of f that the analysis does not take.
func (e Entry) Rows(ctx context.Context, d *db.DB, origin db.Origin, f db.Filter) column.Rows {
	if !e.Input.NeedsPlexes() {
		f = db.Filter{From: f.From, To: f.To, Limit: f.Limit}
	}
	limit := int64(0)
	if !e.Sorts {
		limit = f.Limit
		f.Sort, f.Limit = db.ByStart, 0
	}
	return seq.Produce(func(emit func([]column.Cell) error) error {
		sel, err := d.Select(ctx, origin, f)
		if err != nil {
			return err
		}
		defer sel.Close()
		return seq.Each(seq.Limit(e.Table().Rows(ctx, sel), limit), emit)
	})
}

// An Input is what an analysis needs in its selection. It decides which of the common parameters are taken.
type Input int

// The inputs.
const (
	Contacts          Input = iota // those in a window of time
	ContactsAndPlexes              // the same, and the plexes of a search if a Δ is given
	Plexes                         // those of a search and the filters, as for tplex find
	StoredPlexes                   // as for tplex query, but with a search if no result set can answer
)

// NeedsPlexes reports whether the analysis cannot do without plexes. It then takes all their filters, and not only a window of time.
func (i Input) NeedsPlexes() bool { return i == Plexes || i == StoredPlexes }
