package app

import (
	"github.com/spf13/cobra"

	"github.com/tplexdb/tplex/cmd/tplex/internal/failure"
	"github.com/tplexdb/tplex/cmd/tplex/internal/flags"
	"github.com/tplexdb/tplex/db"
)

// MissingDelta returns the error of a search without a Δ. The path of the database is empty for contact files.
func (a *App) MissingDelta(database string) error {
	advice := "tplex ingest DB FILE..., then tplex profile DB"
	if database != "" {
		advice = failure.CommandLine("profile", database)
	}
	return failure.Usage("%v.\nTo choose one: %s", a.Question.MissingDelta(), advice)
}

// Params returns the search that the flags describe.
func (a *App) Params(s Session, how Algorithm) (db.Params, error) {
	if a.Question.LacksDelta(s.Info) {
		return db.Params{}, a.MissingDelta(s.Path)
	}
	p, err := a.Question.Params(s.Info)
	if how.BronKerbosch {
		p.BronKerbosch = &db.BronKerbosch{Pivot: how.pivot, Calls: func(n int64) { a.Say("recursive calls: %d", n) }}
	}
	return p, err
}

// An Algorithm is the choice of how to search.
type Algorithm struct {
	BronKerbosch bool // or else the sweep
	pivot        bool
}

// Add adds --algorithm and --pivot.
func (how *Algorithm) Add(c *cobra.Command) {
	flags.AddChoice(c, &how.BronKerbosch, "algorithm", map[string]bool{"sweep": false, "bronkerbosch": true},
		"search by `NAME`: sweep (default), or the paper's slower bronkerbosch")
	c.Flags().BoolVar(&how.pivot, "pivot", false, "let bronkerbosch use pivoting")
}

// Check refuses --pivot for the sweep.
func (how *Algorithm) Check() error {
	if how.pivot && !how.BronKerbosch {
		return failure.Usage("--pivot needs --algorithm bronkerbosch")
	}
	return nil
}

// Filter returns the filter that the flags describe.
func (a *App) Filter(s Session) (db.Filter, error) {
	f, err := a.Question.Filter(s.Info)
	if err != nil {
		return f, err
	}
	if doubt := a.Question.Doubt(); doubt != "" {
		a.Warn(doubt)
	}
	return f, nil
}
