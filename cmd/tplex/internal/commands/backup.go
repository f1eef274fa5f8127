package commands

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/tplexdb/tplex/cmd/tplex/internal/app"
	"github.com/tplexdb/tplex/db"
)

func backupCommand(a *app.App) *cobra.Command {
	return a.Command(app.Spec{
		Use: "backup", Args: []string{"DB", "FILE"}, Short: "Write a consistent copy of a database",
		Long:    "FILE must not exist yet. It is a database like any other, and appears only when it is complete.",
		Example: "tplex backup study.tplex study-2025-03-14.tplex",
	}, func(ctx context.Context, args []string) error {
		return a.With(ctx, args[0], app.ToRead, func(s app.Session) error {
			a.Report(db.Progress{Stage: "copying", Share: -1})
			if err := s.Backup(ctx, args[1]); err != nil {
				return err
			}
			a.Say("copied to %s", args[1])
			return nil
		})
	})
}
