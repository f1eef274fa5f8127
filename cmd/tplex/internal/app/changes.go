package app

import (
	"context"
	"errors"
	"slices"

	"github.com/dustin/go-humanize"

	"github.com/tplexdb/tplex/cmd/tplex/internal/console"
	"github.com/tplexdb/tplex/cmd/tplex/internal/failure"
	"github.com/tplexdb/tplex/db"
)

// DescribeChange says what a committed ingest or deletion did, and what is left to do. It passes on its error.
func (a *App) DescribeChange(ctx context.Context, s Session, r db.Report, done string, changeErr error) error {
	s, err := a.NewSession(ctx, s.DB, s.Path)
	if err != nil {
		return errors.Join(changeErr, err)
	}
	a.Say("%s; the database has %s, %s and %s", done, console.Counted(s.Info.Vertices, "vertex"), console.Counted(s.Info.Pairs, "pair"), console.Counted(s.Info.Contacts, "contact"))
	a.DescribeRefresh(s, r.Refreshed)
	stale := slices.DeleteFunc(s.Info.ResultSets, func(set db.ResultSet) bool { return set.State == db.Current })
	if changeErr != nil && len(stale) > 0 {
		return failure.Advise(changeErr, "The change to the contacts is stored. To bring the result sets up to date: %s", s.Suggest("refresh"))
	}
	for _, set := range stale {
		a.Say("%s is %s; to finish it: %s", s.SetFlags(set.Params), set.State, s.FinishCommand(set))
	}
	return failure.Advise(changeErr, "The change to the contacts is stored.")
}

// DescribeRefresh says how each result set has changed.
func (a *App) DescribeRefresh(s Session, sets []db.Refreshed) {
	for _, r := range sets {
		a.Say("refreshed %s: %s added, %s removed, %s stored",
			s.SetFlags(r.Params), console.Counted(r.Added, "plex"), humanize.Comma(r.Removed), humanize.Comma(r.Stored))
	}
}

// SayStored says how many plexes an enumeration has stored.
func (a *App) SayStored(s Session, r db.Refreshed) {
	outcome := "stored"
	if !r.Searched {
		outcome = "already stored:"
	}
	trivial := ""
	if r.MinSize <= r.K {
		trivial = ", besides the trivial ones of at most k members"
	}
	a.Say("%s %s for %s%s", outcome, console.Counted(r.Stored, "plex"), s.SearchFlags(r.Params), trivial)
}

// AdviseToResume tells how to go on if err is due to an interruption.
func AdviseToResume(ctx context.Context, err error) error {
	if ctx.Err() == nil {
		return err
	}
	return failure.Advise(err, "Run the same command again to resume.")
}
