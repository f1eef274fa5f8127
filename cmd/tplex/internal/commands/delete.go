package commands

import (
	"context"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/tplexdb/tplex/cmd/tplex/internal/app"
	"github.com/tplexdb/tplex/cmd/tplex/internal/console"
	"github.com/tplexdb/tplex/cmd/tplex/internal/failure"
	"github.com/tplexdb/tplex/cmd/tplex/internal/flags"
	"github.com/tplexdb/tplex/db"
)

func deleteCommand(a *app.App) *cobra.Command {
	var what db.Deletion
	c := a.Command(app.Spec{
		Use: "delete", Args: []string{"DB"}, Short: "Remove someone's contacts, or old ones",
		Long: `Sightings and positions go with the contacts. With both --vertex and --before, only that vertex's earlier ones go.
A vertex that has none left is forgotten, and the result sets are refreshed.
Run 'tplex compact' to erase every trace from the file.`,
		Example: "tplex delete study.tplex --vertex Hugo\ntplex delete study.tplex --before 2025-03-11 --dry-run",
	}, func(ctx context.Context, args []string) error {
		if len(what.Vertices) == 0 && !a.Question.Has("before") {
			return failure.Usage("say what to delete: --vertex V, --before T, or both")
		}
		return a.With(ctx, args[0], db.Options{ReadOnly: what.DryRun}, func(s app.Session) error { return deleteContacts(ctx, a, s, what) })
	})
	c.Flags().StringArrayVar(&what.Vertices, "vertex", nil, "remove the contacts of `V`; may be repeated")
	c.Flags().String("before", "", "remove the contacts earlier than time `T`")
	flags.AddTimezone(c)
	c.Flags().BoolVar(&what.DryRun, "dry-run", false, "say how much would be removed, and remove nothing")
	flags.AddNoRefresh(c, &what.NoRefresh)
	a.AddMaxPlexes(c)
	return c
}

func deleteContacts(ctx context.Context, a *app.App, s app.Session, what db.Deletion) (err error) {
	if _, what.Before, err = a.Question.Time("before", s.Info); err != nil {
		return err
	}
	report, err := s.Delete(ctx, what)
	removed := andSightings(report.Sightings, "sighting", console.Counted(report.Removed, "contact"))
	if report.Committed {
		return a.DescribeChange(ctx, s, report, "removed "+removed, err)
	}
	a.DescribeRefresh(s, report.Refreshed) // a repeated deletion finishes the refresh of one that was interrupted
	if err != nil {
		return err
	}
	a.Say("would remove %s of %s, and forget %s of %s; nothing was removed", removed, humanize.Comma(s.Info.Contacts),
		console.Counted(report.Forgotten, "vertex"), humanize.Comma(s.Info.Vertices))
	return nil
}
