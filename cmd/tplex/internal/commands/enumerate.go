package commands

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/tplexdb/tplex/cmd/tplex/internal/app"
	"github.com/tplexdb/tplex/cmd/tplex/internal/console"
	"github.com/tplexdb/tplex/cmd/tplex/internal/failure"
	"github.com/tplexdb/tplex/cmd/tplex/internal/flags"
	"github.com/tplexdb/tplex/cmd/tplex/internal/results"
	"github.com/tplexdb/tplex/db"
)

// enumerateFlags are the flags of enumerate that say where the search runs, and what becomes of its plexes.
type enumerateFlags struct {
	how     app.Algorithm
	part    partValue
	to      results.Destination
	cluster clusterFlags
}

func enumerateCommand(a *app.App) *cobra.Command {
	var f enumerateFlags
	c := a.Command(app.Spec{
		Use: "enumerate", Args: []string{"DB"}, Short: "Find the groups for one Δ and k, and store them",
		Long: `They make a result set, which later changes to the contacts keep exact. Its minimum size and
duration are floors for queries. An interrupted search resumes when it is repeated.

To use many machines, let --slurm submit the search to a cluster. Or run each --part yourself, and then 'tplex merge'.`,
		Example: `tplex enumerate study.tplex --delta 10m --k 2
tplex enumerate study.tplex --delta 1h --min-size 8 --count
tplex enumerate study.tplex --delta 1h --slurm 64 --sbatch=--partition=short --sbatch=--mem=4G
tplex enumerate study.tplex --delta 1h --part 3/8 --output 3.part`,
	}, func(ctx context.Context, args []string) error {
		if err := f.check(a, args[0]); err != nil {
			return err
		}
		if f.cluster.parts > 0 {
			return enumerateOnSlurm(ctx, a, args[0], f.cluster)
		}
		return enumerateHere(ctx, a, args[0], f)
	})
	flags.AddSearch(c)
	flags.AddMinSize(c, "2k+1")
	flags.AddMinDuration(c)
	c.Flags().BoolVar(&f.to.Count, "count", false, "print only the number of plexes, and store nothing")
	f.how.Add(c)
	a.AddMaxPlexes(c)
	c.Flags().Var(&f.part, "part", "search only the part `I/N`, with I from 1, and only read the database")
	c.Flags().StringVarP(&f.to.Path, "output", "o", "", "write the part to `FILE`, for 'tplex merge'")
	f.cluster.add(c)
	return c
}

// check refuses flags that do not go together.
func (f *enumerateFlags) check(a *app.App, database string) error {
	isPart, onSlurm := f.part.Of > 0, f.cluster.parts > 0
	for _, flag := range []string{"sbatch", "detach", "dry-run", "collect"} {
		if a.Question.Has(flag) && !onSlurm {
			return failure.Usage("--%s needs --slurm N", flag)
		}
	}
	switch {
	case onSlurm && isPart:
		return failure.Usage("--slurm runs all parts, and so takes no --part")
	case onSlurm && f.to.Count:
		return failure.Usage("--slurm stores the plexes. To only count them, add up the --count of each --part")
	case (onSlurm || isPart) && f.how.BronKerbosch:
		return failure.Usage("--algorithm bronkerbosch cannot search in parts")
	case !isPart && f.to.Path != "":
		return failure.Usage("--output needs --part I/N. To write plexes to a file, use 'tplex find' or 'tplex query'")
	case isPart && !f.to.Count && (f.to.Path == "" || f.to.Path == "-"):
		return failure.Usage("--part needs --output FILE, or --count")
	case f.to.Path == "-":
		f.to.Path = ""
	}
	if err := f.how.Check(); err != nil {
		return err
	}
	return a.ExpectOutput(f.to.Path, database)
}

// enumerateHere searches in this process.
func enumerateHere(ctx context.Context, a *app.App, path string, f enumerateFlags) error {
	isPart := f.part.Of > 0
	if isPart {
		a.FitAllocation()
	}
	return a.With(ctx, path, db.Options{ReadOnly: isPart || f.to.Count}, func(s app.Session) error {
		p, err := a.Params(s, f.how)
		switch {
		case err != nil:
			return err
		case isPart:
			return enumeratePart(ctx, a, s, p, f.part.Part, f.to)
		case !f.to.Count:
			return enumerate(ctx, a, s, p)
		}
		n, err := s.SearchCount(ctx, p, db.Filter{})
		if err != nil {
			return err
		}
		return f.to.WriteCount(a, n)
	})
}

func enumerate(ctx context.Context, a *app.App, s app.Session, p db.Params) error {
	for _, set := range p.Selector().Fitting(s.Info.ResultSets) {
		begun := app.Interrupted(set)
		if begun != nil && s.SearchFlags(begun.Params) == s.SearchFlags(p) && p.BronKerbosch == nil {
			a.Say("resuming after %s", console.Counted(begun.Stored, "plex"))
		}
	}
	r, err := s.Enumerate(ctx, p)
	if err != nil {
		return app.AdviseToResume(ctx, err)
	}
	a.SayStored(s, r)
	if p.MinSize > r.MinSize || p.MinDuration > r.MinDuration {
		a.Say("the set keeps its lower minimums, and a query can ask for higher ones; to store less, first run %s", s.DropCommand(r.ResultSet))
	}
	return nil
}
