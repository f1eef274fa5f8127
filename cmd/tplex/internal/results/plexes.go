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
	if d.measure && d.Format != "" && !slices.Contains(RowFormats, d.Format) {
		return failure.Usage("--measure adds columns, which %s does not have: choose a format of rows, such as csv", d.Format)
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
	p, plexes := sel.Params(), sel.Plexes(ctx)
	if a.Width > 0 && d.Path == "" && !a.Question.Has("distinct") && !a.Question.Has("max-overlap") {
		listed := 0
		plexes = counting(plexes, &listed)
		defer func() { // also after a Ctrl-C, which is how a very long list ends
			if listed > longList {
				a.Say("many of these groups may be variants of one gathering; --distinct shows each gathering once")
			}
		}()
	}
	return d.Write(a, func(w io.Writer, format output.Format) error {
		switch format {
		case output.GEXF:
			return output.WriteGraph(ctx, w, s.DB, s.Clock, p.Delta, plexes)
		case output.GBI:
			return output.WriteGBI(w, a.TempDir, plexes, func(p db.Plex) output.Group { return output.Group{ID: p.ID(), Individuals: p.Members} })
		case output.HIF:
			all, err := s.Attributes(ctx)
			if err != nil {
				return err
			}
			return output.Hypergraph{Clock: s.Clock, Params: p, Attributes: all, Plexes: plexes}.WriteHIF(w, a.TempDir)
		}
		layout := output.PlexLayout{Long: d.long, Show: d.Show, Attributes: attributes}
		if d.measure {
			return output.WriteMeasured(w, format, s.Clock, layout, sel.Measured(ctx))
		}
		return output.WritePlexes(w, format, s.Clock, layout, plexes)
	})
}

// longList is more plexes than a screen shows.
const longList = 50

// counting passes plexes on, and adds each to n.
func counting(plexes iter.Seq2[db.Plex, error], n *int) iter.Seq2[db.Plex, error] {
	return func(yield func(db.Plex, error) bool) {
		for p, err := range plexes {
			*n++
			if !yield(p, err) {
				return
			}
		}
	}
}
