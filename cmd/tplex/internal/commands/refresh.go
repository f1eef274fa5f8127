package commands

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/tplexdb/tplex/cmd/tplex/internal/app"
)

func refreshCommand(a *app.App) *cobra.Command {
	c := a.Command(app.Spec{
		Use: "refresh", Args: []string{"DB"}, Short: "Bring the result sets up to date",
		Long:    "It does what --no-refresh or an interruption left, and searches only what the changes can touch.",
		Example: "tplex ingest study.tplex friday.csv --no-refresh\ntplex refresh study.tplex",
	}, func(ctx context.Context, args []string) error {
		return a.With(ctx, args[0], app.ToWrite, func(s app.Session) error {
			done, err := s.Refresh(ctx)
			a.DescribeRefresh(s, done)
			if err != nil {
				return app.AdviseToResume(ctx, err)
			}
			if len(done) == 0 {
				a.Say("every result set is current")
			}
			return nil
		})
	})
	a.AddMaxPlexes(c)
	return c
}
