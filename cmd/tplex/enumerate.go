package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/tplexdb/tplex/db"
)

// enumerateFlags are the flags of enumerate that say where the search runs, and what becomes of its plexes.
type enumerateFlags struct {
	how     algorithm
	part    partValue
	to      destination
	cluster clusterFlags
}

func (a *app) enumerateCommand() *cobra.Command {
	var f enumerateFlags
	c := a.command(spec{
		use: "enumerate", args: []string{"DB"}, short: "Find the groups for one Δ and k, and store them",
		long: `They make a result set, which later changes to the contacts keep exact. Its minimum size and
duration are floors for queries. An interrupted run resumes when it is repeated.

To use many machines, let --slurm submit the search to a cluster. Or run each --part yourself, and then 'tplex merge'.`,
		example: `tplex enumerate study.tplex --delta 10m --k 2
tplex enumerate study.tplex --delta 1h --min-size 8 --count
tplex enumerate study.tplex --delta 1h --slurm 64 --sbatch=--partition=short --sbatch=--mem=4G
tplex enumerate study.tplex --delta 1h --part 3/8 --output 3.part`,
	}, func(ctx context.Context, args []string) error {
		if err := f.check(a, args[0]); err != nil {
			return err
		}
		if f.cluster.parts > 0 {
			return a.enumerateOnSlurm(ctx, args[0], f.cluster)
		}
		return a.enumerateHere(ctx, args[0], f)
	})
	addSearchFlags(c)
	addMinSize(c, "2k+1")
	addMinDuration(c)
	c.Flags().BoolVar(&f.to.count, "count", false, "print only the number of plexes, and store nothing")
	f.how.add(c)
	a.addMaxPlexesFlag(c)
	c.Flags().Var(&f.part, "part", "search only the part `I/N`, with I from 1, and only read the database")
	c.Flags().StringVarP(&f.to.path, "output", "o", "", "write the part to `FILE`, for 'tplex merge'")
	f.cluster.add(c)
	return c
}

// check refuses flags that do not go together.
func (f *enumerateFlags) check(a *app, database string) error {
	isPart, onSlurm := f.part.Of > 0, f.cluster.parts > 0
	for _, flag := range []string{"sbatch", "detach", "dry-run", "collect"} {
		if a.question.Has(flag) && !onSlurm {
			return usage("--%s needs --slurm N", flag)
		}
	}
	switch {
	case onSlurm && isPart:
		return usage("--slurm runs all parts, and so takes no --part")
	case onSlurm && f.to.count:
		return usage("--slurm stores the plexes. To only count them, add up the --count of each --part")
	case (onSlurm || isPart) && f.how.paper:
		return usage("--algorithm bronkerbosch cannot search in parts")
	case !isPart && f.to.path != "":
		return usage("--output needs --part I/N. To write plexes to a file, use 'tplex find' or 'tplex query'")
	case isPart && !f.to.count && (f.to.path == "" || f.to.path == "-"):
		return usage("--part needs --output FILE, or --count")
	case f.to.path == "-":
		f.to.path = ""
	}
	if err := f.how.check(); err != nil {
		return err
	}
	return a.expectOutput(f.to.path, database)
}

// enumerateHere searches in this process.
func (a *app) enumerateHere(ctx context.Context, path string, f enumerateFlags) error {
	isPart := f.part.Of > 0
	if isPart {
		a.fitAllocation()
	}
	return a.with(ctx, path, db.Options{ReadOnly: isPart || f.to.count}, func(s session) error {
		p, err := a.params(s, f.how)
		switch {
		case err != nil:
			return err
		case isPart:
			return a.enumeratePart(ctx, s, p, f.part.Part, f.to)
		case !f.to.count:
			return a.enumerate(ctx, s, p)
		}
		n, err := s.SearchCount(ctx, p, db.Filter{})
		if err != nil {
			return err
		}
		return f.to.writeCount(a, n)
	})
}

func (a *app) enumerate(ctx context.Context, s session, p db.Params) error {
	for _, set := range p.Selector().Fitting(s.info.ResultSets) {
		begun := interrupted(set)
		if begun != nil && s.searchFlags(begun.Params) == s.searchFlags(p) && p.BronKerbosch == nil {
			a.say("resuming after %s", counted(begun.Stored, "plex"))
		}
	}
	r, err := s.Enumerate(ctx, p)
	if err != nil {
		return adviseToResume(ctx, err)
	}
	a.sayStored(s, r)
	if p.MinSize > r.MinSize || p.MinDuration > r.MinDuration {
		a.say("the set keeps its lower minimums, and a query can ask for higher ones; to store less, first run %s", s.dropping(r.ResultSet))
	}
	return nil
}

func (a *app) sayStored(s session, r db.Refreshed) {
	outcome := "stored"
	if !r.Searched {
		outcome = "already stored:"
	}
	trivial := ""
	if r.MinSize <= r.K {
		trivial = ", besides the trivial ones of at most k members"
	}
	a.say("%s %s for %s%s", outcome, counted(r.Stored, "plex"), s.searchFlags(r.Params), trivial)
}

func adviseToResume(ctx context.Context, err error) error {
	if ctx.Err() == nil {
		return err
	}
	return advise(err, "Run the same command again to resume.")
}
