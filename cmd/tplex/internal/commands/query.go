package commands

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/tplexdb/tplex/cmd/tplex/internal/app"
	"github.com/tplexdb/tplex/cmd/tplex/internal/flags"
	"github.com/tplexdb/tplex/cmd/tplex/internal/results"
)

func queryCommand(a *app.App) *cobra.Command {
	var out results.PlexDestination
	c := a.Command(app.Spec{
		Use: "query", Args: []string{"DB"}, Short: "List stored groups",
		Long:    "It reads the result set that fits --delta, --k and --pad. With only one stored, they can be left out.",
		Example: "tplex query study.tplex --vertex Amara --sort duration --limit 5\ntplex query study.tplex --on 2025-03-13 --long --output groups.parquet",
	}, func(ctx context.Context, args []string) error {
		if err := out.Check(a, args[0]); err != nil {
			return err
		}
		return a.With(ctx, args[0], app.ToRead, func(s app.Session) error {
			f, err := a.Filter(s)
			if err != nil {
				return err
			}
			set, err := a.Question.Selector(s.Info.Clock)
			if err != nil {
				return err
			}
			return s.AdviseOnSets(out.WritePlexes(ctx, a, s, set, f), a.Question, f)
		})
	})
	flags.AddResultSet(c)
	flags.AddFilters(c, "all that are stored")
	flags.AddSort(c)
	flags.AddLimit(c, "plexes")
	flags.AddAnyTie(c)
	out.Add(c)
	return c
}
