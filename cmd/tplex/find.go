package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/tplexdb/tplex/db"
)

func (a *app) findCommand() *cobra.Command {
	var (
		in  inputFlags
		out plexDestination
		how algorithm
	)
	c := a.command(spec{
		use: "find", args: []string{"FILE..."}, short: "List the groups in contact files or a database, and store nothing",
		long: `Contact files are read into a temporary database. A database, in their place, is only read: a stored
result set answers if one fits, and otherwise the search goes only where the filters point.`,
		example: "tplex find contacts.csv --delta 10m --distinct\ntplex find study.tplex --delta 10m --vertex Amara\ntplex find mail.txt.gz --delta 7d --k 1 --sort size --limit 10",
	}, func(ctx context.Context, paths []string) error {
		if err := how.check(); err != nil {
			return err
		}
		if !a.question.Has("delta") { // the user need not wait for the end of a large file to hear that
			in.refuseSecondTime = a.missingDelta("")
		}
		if err := out.check(a, paths...); err != nil {
			return err
		}
		return a.withContacts(ctx, paths, &in, func(s session) error {
			p, err := a.params(s, how)
			if err != nil {
				return err
			}
			f, err := a.filter(s)
			if err != nil {
				return err
			}
			if least := db.DefaultMinSize(p.K); p.MinSize == 0 && 0 < f.MaxSize && f.MaxSize < least {
				a.warn(fmt.Sprintf("--max-size %d leaves nothing, since --min-size is %d by default", f.MaxSize, least))
			}
			return out.writePlexes(ctx, a, s, p, s.Search(ctx, p, f), func() (int64, error) { return s.SearchCount(ctx, p, f) })
		})
	})
	addSearchFlags(c)
	in.add(c)
	addFilterFlags(c, "2k+1")
	addSort(c)
	addLimit(c, "plexes")
	out.add(c)
	how.add(c)
	a.addMaxPlexesFlag(c)
	return c
}

// missingDelta returns the error of a search without a Δ. The path of the database is empty for contact files.
func (a *app) missingDelta(database string) error {
	advice := "tplex ingest DB FILE..., then tplex profile DB"
	if database != "" {
		advice = commandLine("profile", database)
	}
	return usage("%v.\nTo choose one: %s", a.question.MissingDelta(), advice)
}

// params returns the search that the flags describe.
func (a *app) params(s session, how algorithm) (db.Params, error) {
	if a.question.LacksDelta(s.info) {
		return db.Params{}, a.missingDelta(s.path)
	}
	p, err := a.question.Params(s.info)
	if how.paper {
		p.BronKerbosch = &db.BronKerbosch{Pivot: how.pivot, Calls: func(n int64) { a.say("recursive calls: %d", n) }}
	}
	return p, err
}

// An algorithm is the choice of how to search.
type algorithm struct{ paper, pivot bool }

func (how *algorithm) add(c *cobra.Command) {
	addChoice(c, &how.paper, "algorithm", map[string]bool{"sweep": false, "bronkerbosch": true},
		"search by `NAME`: sweep (default), or the paper's slower bronkerbosch")
	c.Flags().BoolVar(&how.pivot, "pivot", false, "let bronkerbosch use pivoting")
}

func (how *algorithm) check() error {
	if how.pivot && !how.paper {
		return usage("--pivot needs --algorithm bronkerbosch")
	}
	return nil
}
