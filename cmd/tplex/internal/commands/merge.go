package commands

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/tplexdb/tplex/cmd/tplex/internal/app"
)

func mergeCommand(a *app.App) *cobra.Command {
	c := a.Command(app.Spec{
		Use: "merge", Args: []string{"DB", "PART..."}, Short: "Store the parts of an enumeration as one result set",
		Long: `The files of all parts of 'tplex enumerate --part' are stored all or not at all, as one search would have
stored their plexes. They are left in place.`,
		Example: "tplex merge study.tplex parts/*.part",
	}, func(ctx context.Context, args []string) error {
		a.FitAllocation()
		return a.With(ctx, args[0], app.ToWrite, func(s app.Session) error { return merge(ctx, a, s, args[1:]) })
	})
	a.AddMaxPlexes(c)
	return c
}

func merge(ctx context.Context, a *app.App, s app.Session, paths []string) error {
	r, err := s.Merge(ctx, paths)
	if err != nil {
		return err
	}
	a.SayStored(s, r)
	return nil
}
