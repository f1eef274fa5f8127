package commands

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/tplexdb/tplex/cmd/tplex/internal/app"
	"github.com/tplexdb/tplex/cmd/tplex/internal/flags"
	"github.com/tplexdb/tplex/cmd/tplex/internal/reading"
	"github.com/tplexdb/tplex/cmd/tplex/internal/results"
	"github.com/tplexdb/tplex/db"
)

func findCommand(a *app.App) *cobra.Command {
	var (
		in  reading.Flags
		out results.PlexDestination
		how app.Algorithm
	)
	c := a.Command(app.Spec{
		Use: "find", Args: []string{"FILE..."}, Short: "List all the groups in contact files or a database, and store nothing",
		Long: `Contact files are read into a temporary database. A database, in their place, is only read: a stored
result set answers if one fits, and otherwise the search goes only where the filters point.`,
		Example: "tplex find contacts.csv --delta 10m\ntplex find study.tplex --delta 10m --vertex Amara\ntplex find mail.txt.gz --delta 7d --k 1 --sort size --limit 10",
	}, func(ctx context.Context, paths []string) error {
		if err := how.Check(); err != nil {
			return err
		}
		in.NeedDelta(a)
		if err := out.Check(a, paths...); err != nil {
			return err
		}
		return reading.WithContacts(ctx, a, paths, &in, func(s app.Session) error {
			p, err := a.Params(s, how)
			if err != nil {
				return err
			}
			f, err := a.Filter(s)
			if err != nil {
				return err
			}
			if least := db.DefaultMinSize(p.K); p.MinSize == 0 && 0 < f.MaxSize && f.MaxSize < least {
				a.Warn(fmt.Sprintf("--max-size %d leaves nothing, since --min-size is %d by default", f.MaxSize, least))
			}
			return out.WritePlexes(ctx, a, s, p, f)
		})
	})
	flags.AddSearch(c)
	in.Add(c)
	flags.AddFilters(c, "2k+1")
	flags.AddSort(c)
	flags.AddLimit(c, "plexes")
	flags.AddAnyTie(c)
	out.Add(c)
	how.Add(c)
	a.AddMaxPlexes(c)
	return c
}
