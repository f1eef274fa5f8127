package commands

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"github.com/tplexdb/tplex/cmd/tplex/internal/app"
	"github.com/tplexdb/tplex/cmd/tplex/internal/console"
	"github.com/tplexdb/tplex/cmd/tplex/internal/failure"
	"github.com/tplexdb/tplex/cmd/tplex/internal/flags"
	"github.com/tplexdb/tplex/db"
)

func dropCommand(a *app.App) *cobra.Command {
	var unfinished bool
	c := a.Command(app.Spec{
		Use: "drop", Args: []string{"DB"}, Short: "Remove a result set",
		Long:    "The contacts stay. 'tplex compact' then gives the room back.",
		Example: "tplex drop study.tplex --delta 10m --k 2",
	}, func(ctx context.Context, args []string) error {
		return a.With(ctx, args[0], app.ToWrite, func(s app.Session) error { return drop(ctx, a, s, unfinished) })
	})
	flags.AddResultSet(c)
	c.Flags().BoolVar(&unfinished, "unfinished", false, "give up only an interrupted enumeration, and keep the set that it was to replace")
	return c
}

// setToDrop returns the one result set that fits the flags. Unlike a reader, it does not prefer a complete set to an unfinished one.
func setToDrop(a *app.App, s app.Session) (db.ResultSet, error) {
	stored := s.ListSets(s.Info.ResultSets)
	if !a.Question.Has("delta") {
		return db.ResultSet{}, failure.Usage("--delta is missing: name the result set to drop%s", stored)
	}
	selector, err := a.Question.Selector(s.Info.Clock)
	if err != nil {
		return db.ResultSet{}, err
	}
	switch fitting := selector.Fitting(s.Info.ResultSets); len(fitting) {
	case 0:
		return db.ResultSet{}, failure.Advise(db.ErrNoResultSet, "Stored are:%s", cmp.Or(stored, " none"))
	case 1:
		return fitting[0], nil
	default:
		return db.ResultSet{}, s.Ambiguous(fitting)
	}
}

func drop(ctx context.Context, a *app.App, s app.Session, unfinished bool) error {
	set, err := setToDrop(a, s)
	if err != nil {
		return err
	}
	if unfinished {
		return dropUnfinished(ctx, a, s, set)
	}
	if _, err := s.Drop(ctx, set.Selector()); err != nil {
		return err
	}
	a.Say("dropped %s, with %s", s.SetFlags(set.Params), console.Counted(set.Stored, "plex"))
	return nil
}

func dropUnfinished(ctx context.Context, a *app.App, s app.Session, set db.ResultSet) error {
	dropped, err := s.DropUnfinished(ctx, set.Selector())
	if err != nil {
		return err
	}
	a.Say("gave up %s, after %s", s.SearchFlags(dropped.Params), console.Counted(dropped.Stored, "plex"))
	return nil
}
