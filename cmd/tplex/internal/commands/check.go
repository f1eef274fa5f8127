package commands

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tplexdb/tplex/cmd/tplex/internal/app"
	"github.com/tplexdb/tplex/cmd/tplex/internal/console"
	"github.com/tplexdb/tplex/cmd/tplex/internal/failure"
	"github.com/tplexdb/tplex/cmd/tplex/internal/results"
	"github.com/tplexdb/tplex/db"
)

const startAgain = "Restore a backup, or ingest the original files into a new database."

func checkCommand(a *app.App) *cobra.Command {
	return a.Command(app.Spec{
		Use: "check", Args: []string{"DB"}, Short: "Verify a database",
		Long:    "It reads the whole file: the structure, every checksum, and that summaries and postings match their blocks.",
		Example: "tplex check study.tplex",
	}, func(ctx context.Context, args []string) error {
		err := a.With(ctx, args[0], app.ToRead, func(s app.Session) error {
			a.Report(db.Progress{Stage: "checking", Share: -1})
			damage, err := s.Check(ctx)
			if err != nil {
				return err
			}
			if len(damage) > 0 {
				return describeDamage(a, s, damage)
			}
			return new(results.Destination).WriteText(a, "ok\n")
		})
		if errors.Is(err, db.ErrDamaged) { // the usual advice is to run this command
			return failure.Advise(errors.New(err.Error()), startAgain)
		}
		return err
	})
}

func describeDamage(a *app.App, s app.Session, damage []db.Damage) error {
	const shown = 20
	for _, d := range damage[:min(len(damage), shown)] {
		where := ""
		if d.Set != nil {
			where = " in the result set " + s.SetFlags(d.Set.Params)
		}
		a.Say("%s%s", strings.TrimPrefix(d.Err.Error(), db.ErrDamaged.Error()+": "), where)
	}
	err := fmt.Errorf("%s in %s", db.ErrDamaged.Error(), console.Counted(int64(len(damage)), "place"))
	repairs := map[string]bool{}
	for _, d := range damage {
		if d.Set == nil {
			return failure.Advise(err, startAgain)
		}
		repairs["\n  "+s.DropCommand(*d.Set)+"\n  "+s.Suggest("enumerate", s.SearchFlags(d.Set.Params))] = true
	}
	return failure.Advise(err, "The contacts are whole. To repair the rest:%s", strings.Join(slices.Sorted(maps.Keys(repairs)), ""))
}
