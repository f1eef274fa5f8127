package commands

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/tplexdb/tplex/cmd/tplex/internal/app"
	"github.com/tplexdb/tplex/cmd/tplex/internal/flags"
	"github.com/tplexdb/tplex/cmd/tplex/internal/output"
	"github.com/tplexdb/tplex/cmd/tplex/internal/results"
	"github.com/tplexdb/tplex/db"
)

// rankingCommand returns a command that ranks something by the plexes of a question.
func rankingCommand(a *app.App, s app.Spec, what string, rank func(context.Context, app.Session, db.Selector, db.Filter, *results.Destination, db.Attributes) error) *cobra.Command {
	var out results.Destination
	c := a.Command(s, func(ctx context.Context, args []string) error {
		return askSet(ctx, a, args[0], &out, func(s app.Session, p db.Params, f db.Filter) error {
			attributes, err := out.Attributes(ctx, s)
			if err != nil {
				return err
			}
			return rank(ctx, s, p.Selector(), f, &out, attributes)
		})
	})
	flags.AddResultSet(c)
	flags.AddFilters(c, allStored)
	flags.AddLimit(c, what)
	out.AddCount(c, what)
	out.AddForRows(c)
	out.AddShow(c)
	return c
}

var rankColumns = []output.Column{{Name: "time", Kind: output.Duration}, {Name: "plexes", Kind: output.Integer}}

func companionsCommand(a *app.App) *cobra.Command {
	return rankingCommand(a, app.Spec{
		Use: "companions", Args: []string{"DB"}, Short: "Rank who shares groups with someone",
		Long: `The time is how long they are in a plex with --vertex; where plexes overlap it counts once.
Without --vertex, everyone is ranked by their time in plexes.`,
		Example: "tplex companions study.tplex --vertex Amara --show team",
	}, "companions", func(ctx context.Context, s app.Session, set db.Selector, f db.Filter, out *results.Destination, attributes db.Attributes) error {
		columns := output.WithAttributes(append([]output.Column{{Name: "vertex"}}, rankColumns...), output.Text, "", out.Show)
		return results.WriteRows(a, s, out, columns, s.Companions(ctx, set, f), func(w *output.Writer, c db.Companion) {
			w.Text(c.Vertex)
			w.Duration(c.Time)
			w.Int(c.Plexes)
			w.Attributes(attributes, out.Show, c.Vertex)
		})
	})
}

func missingCommand(a *app.App) *cobra.Command {
	return rankingCommand(a, app.Spec{
		Use: "missing", Args: []string{"DB"}, Short: "Rank the pairs that share groups but do not meet in them",
		Long: `A plex counts for a pair if both are members and have no contact from its start to its end.
The time is that of those plexes; where they overlap it counts once.`,
		Example: "tplex missing study.tplex --limit 10",
	}, "pairs", func(ctx context.Context, s app.Session, set db.Selector, f db.Filter, out *results.Destination, attributes db.Attributes) error {
		columns := append([]output.Column{{Name: "u"}, {Name: "v"}}, rankColumns...)
		columns = output.WithAttributes(output.WithAttributes(columns, output.Text, "u_", out.Show), output.Text, "v_", out.Show)
		return results.WriteRows(a, s, out, columns, s.Missing(ctx, set, f), func(w *output.Writer, m db.MissingPair) {
			w.Text(m.U)
			w.Text(m.V)
			w.Duration(m.Time)
			w.Int(m.Plexes)
			w.Attributes(attributes, out.Show, m.U)
			w.Attributes(attributes, out.Show, m.V)
		})
	})
}
