package commands

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/tplexdb/tplex/cmd/tplex/internal/app"
	"github.com/tplexdb/tplex/cmd/tplex/internal/flags"
	"github.com/tplexdb/tplex/cmd/tplex/internal/results"
	"github.com/tplexdb/tplex/db"
)

// allStored is the default of --min-size in a command that reads a result set.
const allStored = "all that are stored"

// askSet opens a database and runs answer on the result set and the filter that the flags mean.
func askSet(ctx context.Context, a *app.App, path string, out *results.Destination, answer func(app.Session, db.Params, db.Filter) error) error {
	if err := out.Check(a, path); err != nil {
		return err
	}
	return a.With(ctx, path, app.ToRead, func(s app.Session) error {
		f, err := a.Filter(s)
		if err != nil {
			return err
		}
		set, err := s.ChooseSet(a.Question, f)
		if err != nil {
			return err
		}
		return s.AdviseOnSet(answer(s, set.Params, f), set, f)
	})
}

func queryCommand(a *app.App) *cobra.Command {
	var out results.PlexDestination
	c := a.Command(app.Spec{
		Use: "query", Args: []string{"DB"}, Short: "List stored groups",
		Long:    "It reads the result set that fits --delta, --k and --pad. With only one stored, they can be left out.",
		Example: "tplex query study.tplex --vertex Amara --sort duration --limit 5\ntplex query study.tplex --on 2025-03-13 --long --output groups.parquet",
	}, func(ctx context.Context, args []string) error {
		return askSet(ctx, a, args[0], &out.Destination, func(s app.Session, p db.Params, f db.Filter) error {
			return out.WritePlexes(ctx, a, s, p, s.Query(ctx, p.Selector(), f), func() (int64, error) { return s.Count(ctx, p.Selector(), f) })
		})
	})
	flags.AddResultSet(c)
	flags.AddFilters(c, allStored)
	flags.AddSort(c)
	flags.AddLimit(c, "plexes")
	out.Add(c)
	return c
}
