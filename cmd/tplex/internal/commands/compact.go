package commands

import (
	"context"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/tplexdb/tplex/cmd/tplex/internal/app"
	"github.com/tplexdb/tplex/db"
)

func compactCommand(a *app.App) *cobra.Command {
	return a.Command(app.Spec{
		Use: "compact", Args: []string{"DB"}, Short: "Give back free space, and erase what was deleted",
		Long:    "It writes a copy beside the file, and puts that in its place only when it is complete.",
		Example: "tplex compact study.tplex",
	}, func(ctx context.Context, args []string) error {
		return a.With(ctx, args[0], app.ToWrite, func(s app.Session) error {
			a.Report(db.Progress{Stage: "compacting", Share: -1})
			if err := s.Compact(ctx); err != nil {
				return err
			}
			after, err := s.DB.Info(context.WithoutCancel(ctx))
			if err != nil {
				return err
			}
			a.Say("compacted from %s to %s", humanize.IBytes(uint64(s.Info.Bytes)), humanize.IBytes(uint64(after.Bytes)))
			return nil
		})
	})
}
