package results

import (
	"context"
	"io"
	"iter"
	"slices"

	"github.com/spf13/cobra"

	"github.com/tplexdb/tplex/cmd/tplex/internal/app"
	"github.com/tplexdb/tplex/cmd/tplex/internal/failure"
	"github.com/tplexdb/tplex/cmd/tplex/internal/flags"
	"github.com/tplexdb/tplex/cmd/tplex/internal/output"
	"github.com/tplexdb/tplex/cmd/tplex/internal/question"
	"github.com/tplexdb/tplex/db"
)

// A PlexDestination is where a list of plexes goes.
type PlexDestination struct {
	Destination
	long, measure bool
}

// Add adds the flags that say how plexes are written.
func (d *PlexDestination) Add(c *cobra.Command) {
	d.AddCount(c, "plexes")
	d.AddForRows(c, output.GEXF, output.HIF, output.GBI)
	c.Flags().BoolVar(&d.long, "long", false, "write one row for each member")
	c.Flags().BoolVar(&d.measure, "measure", false, "add the first and the last contact, the contacts inside and outside, and the isolation")
	d.AddShow(c)
	flags.AddLocal(c)
}

// WritePlexes writes the plexes of an origin that f selects, or with --count their number.
func (d *PlexDestination) WritePlexes(ctx context.Context, a *app.App, s app.Session, origin db.Origin, f db.Filter) error {
	if err := d.CheckAddedColumns(a); err != nil {
		return err
	}
	sel, err := s.Select(ctx, origin, f)
	if err != nil {
		return err
	}
	defer sel.Close()
	if d.Count {
		n, err := sel.Count(ctx)
		if err != nil {
			return err
		}
		return d.WriteCount(a, n)
	}
	attributes, err := d.Attributes(ctx, s)
	if err != nil {
		return err
	}
	d.WarnOfLongTimes(a, s)
	listed := 0
	plexes := Counting(sel.Plexes(ctx), &listed)
	err = d.Write(a, func(w io.Writer, format output.Format) error {
		layout := output.PlexLayout{Long: d.long, Show: d.Show, Attributes: attributes}
		switch {
		case d.IsGraph():
			return d.WriteGraph(ctx, a, s, w, sel.Params(), output.AsCores(plexes))
		case format == output.GBI:
			return output.WriteGBI(w, a.TempDir, plexes, func(p db.Plex) output.Group { return output.Group{ID: p.ID(), Individuals: p.Members} })
		case d.measure:
			return output.WriteMeasured(w, format, s.Clock, layout, Counting(sel.Measured(ctx), &listed))
		}
		return output.WritePlexes(w, format, s.Clock, layout, plexes)
	})
	if listed > longList && a.Width > 0 && d.Path == "" && !f.Distinct { // also after a Ctrl-C, which is how a very long list ends
		a.Say("many of these groups may be variants of each other; 'tplex gatherings' sums them up, and drops nobody")
	}
	if listed == 0 && err == nil {
		_, isStored := origin.(db.Selector)
		Empty{Noun: "plexes", Params: sel.Params(), IsStored: isStored, HasAny: hasPlexes(s)}.Explain(ctx, a, s)
	}
	return err
}

// hasPlexes returns a test of whether tplex find would list anything.
func hasPlexes(s app.Session) func(context.Context, *question.Question, db.Params, db.Filter) (bool, error) {
	return func(ctx context.Context, _ *question.Question, p db.Params, f db.Filter) (bool, error) {
		n, err := s.SearchCount(ctx, p, f)
		return n > 0, err
	}
}

// CheckAddedColumns refuses --measure for a format that has no columns to add to.
func (d *Destination) CheckAddedColumns(a *app.App) error {
	if measure, _ := a.Question.Switch("measure"); measure && d.Format != "" && !slices.Contains(RowFormats, d.Format) {
		return failure.Usage("--measure adds columns, which %s does not have: choose a format of rows, such as csv", d.Format)
	}
	return nil
}

// IsGraph reports whether the format is one of WriteGraph.
func (d *Destination) IsGraph() bool { return d.Format == output.GEXF || d.Format == output.HIF }

// WriteGraph writes the gatherings of a search as GEXF or HIF.
func (d *Destination) WriteGraph(ctx context.Context, a *app.App, s app.Session, w io.Writer, p db.Params, gatherings iter.Seq2[db.Gathering, error]) error {
	if d.Format == output.GEXF {
		return output.WriteGraph(ctx, w, s.DB, s.Clock, p.Delta, gatherings)
	}
	all, err := s.Attributes(ctx)
	if err != nil {
		return err
	}
	return output.Hypergraph{Clock: s.Clock, Params: p, Attributes: all, Edges: gatherings}.WriteHIF(w, a.TempDir)
}

// longList is more plexes than a screen shows.
const longList = 50

// Counting passes items on, and adds each to n.
func Counting[T any](items iter.Seq2[T, error], n *int) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		for item, err := range items {
			*n++
			if !yield(item, err) {
				return
			}
		}
	}
}
