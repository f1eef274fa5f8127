package main

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/output"
)

func (a *app) findCommand() *cobra.Command {
	var (
		search  searchOptions
		filters filterFlags
		out     plexDestination
		in      inputFlags
	)
	c := a.command(spec{
		use: "find", args: []string{"FILE..."}, short: "List the groups in some contact files, and keep nothing",
		long:    "It is ingest, enumerate and query in one, on a temporary database.",
		example: "tplex find contacts.csv --delta 10m\ntplex find mail.txt.gz --delta 7d --k 1 --sort size --limit 10",
	}, func(ctx context.Context, files []string) error {
		filters.period.timezone = in.Timezone
		err := cmp.Or(search.check("tplex ingest DB FILE..., then tplex profile DB"), in.check(files...), out.check(files...), a.checkTempDir())
		if err != nil {
			return err
		}
		dir, err := os.MkdirTemp(a.tempDir, "tplex-find-*")
		if err != nil {
			return err
		}
		defer func() { _ = os.RemoveAll(dir) }()
		return a.with(ctx, filepath.Join(dir, "find.tplex"), toCreate, func(s session) (err error) {
			_ = os.RemoveAll(dir) // where an open file can be removed, not even a kill leaves it behind
			if _, err := in.ingest(ctx, a, s, files, db.IngestOptions{}); err != nil {
				return err
			}
			if s.info, err = s.Info(ctx); err != nil {
				return err
			}
			f, err := filters.filter(s.info.Clock)
			if err != nil {
				return err
			}
			p, err := search.params(a, s.info.Clock, f)
			if err != nil {
				return err
			}
			return out.writePlexes(ctx, a, s, p, s.Search(ctx, p, f), func() (int64, error) { return s.SearchCount(ctx, p, f) })
		})
	})
	search.addForSearch(c)
	in.add(c)
	filters.add(c, "2k+1")
	filters.addSort(c)
	filters.addLimit(c, "plexes")
	out.add(c)
	search.addAlgorithm(c)
	a.addMaxPlexesFlag(c)
	return c
}

func (a *app) enumerateCommand() *cobra.Command {
	var (
		search   searchOptions
		minimums filterFlags
		out      destination
	)
	c := a.command(spec{
		use: "enumerate", args: []string{"DB"}, short: "Find the groups for one Δ and k, and store them",
		long: `They make a result set, which later changes to the contacts keep exact. Its minimum size and
duration are floors for queries. An interrupted run resumes when it is repeated.`,
		example: "tplex enumerate study.tplex --delta 10m --k 2\ntplex enumerate study.tplex --delta 1h --min-size 8 --count",
	}, func(ctx context.Context, args []string) error {
		a.path = args[0]
		if err := search.check(a.suggest("profile")); err != nil {
			return err
		}
		return a.with(ctx, args[0], db.Options{ReadOnly: out.count}, func(s session) error {
			f, err := minimums.filter(s.info.Clock)
			if err != nil {
				return err
			}
			p, err := search.params(a, s.info.Clock, f)
			if err != nil {
				return err
			}
			if out.count {
				n, err := s.SearchCount(ctx, p, db.Filter{})
				return out.writeCount(a, n, err)
			}
			return a.enumerate(ctx, s, p)
		})
	})
	search.addForSearch(c)
	minimums.addMinimums(c, "2k+1")
	c.Flags().BoolVar(&out.count, "count", false, "print only the number of plexes, and store nothing")
	search.addAlgorithm(c)
	a.addMaxPlexesFlag(c)
	return c
}

func (a *app) enumerate(ctx context.Context, s session, p db.Params) error {
	for _, set := range p.Selector().Fitting(s.info.ResultSets) {
		if set.State == db.Unfinished && searchFlags(set.Params, s.info.Clock) == searchFlags(p, s.info.Clock) && p.BronKerbosch == nil {
			a.say("resuming after %s", counted(set.Stored, "plex"))
		}
	}
	r, err := s.Enumerate(ctx, p)
	if err != nil {
		return a.adviseToResume(ctx, err)
	}
	outcome, trivial := "stored", ""
	if !r.Searched {
		outcome = "already stored:"
	}
	if r.MinSize <= r.K {
		trivial = ", besides the trivial ones of at most k members"
	}
	a.say("%s %s for %s%s", outcome, counted(r.Stored, "plex"), searchFlags(r.Params, s.info.Clock), trivial)
	return nil
}

func (a *app) profileCommand() *cobra.Command {
	var (
		set    setFlags
		deltas []string
		o      = db.ProfileOptions{TimeLimit: time.Second}
		out    destination
	)
	c := a.command(spec{
		use: "profile", args: []string{"DB"}, short: "Show what to expect of some values of Δ",
		long: `For each Δ: the degeneracy d, which is how many others the members of the tightest group all meet
within one window; the largest size possible, d+k; and the number of plexes of more than k members. That
number is an estimate from a sample, unless the last column says that it is exact or only a lower bound.`,
		example: "tplex profile study.tplex\ntplex profile study.tplex --delta 5m,1h --k 3",
	}, func(ctx context.Context, args []string) error {
		if err := out.check(args...); err != nil {
			return err
		}
		return a.with(ctx, args[0], toRead, func(s session) error {
			o.K, o.Pad = set.k, set.pad
			for _, text := range deltas {
				delta, err := s.info.Clock.ParseDuration(text)
				if o.Deltas = append(o.Deltas, delta); err != nil {
					return usage("--delta: %v", err)
				}
			}
			return writeRows(a, &out, s.info.Clock, profileColumns, s.Profile(ctx, o), writeProfile)
		})
	})
	set.k, set.flags = 2, c.Flags()
	c.Flags().StringSliceVar(&deltas, "delta", nil, "the `LIST` of windows, such as 5m,1h (default: round ones that suit the data)")
	set.addRest()
	c.Flags().Var(atLeast(&o.MinSize, 1), "min-size", "only plexes of at least `N` members (default: 2k+1)")
	c.Flags().Var(length{&o.TimeLimit}, "time-limit", "spend at most `DURATION` on each estimate")
	out.addForRows(c)
	return c
}

var profileColumns = []output.Column{
	{Name: "delta", Kind: output.Duration}, {Name: "degeneracy", Kind: output.Integer}, {Name: "max_size", Kind: output.Integer},
	{Name: "estimated_plexes", Kind: output.Integer}, {Name: "accuracy", Kind: output.Text},
}

func writeProfile(w *output.Writer, p db.Profile) {
	w.Duration(p.Delta)
	w.Int(int64(p.Degeneracy))
	w.Int(int64(p.MaxSize))
	w.Int(p.Plexes)
	switch {
	case p.Exact:
		w.Text("exact")
	case p.LowerBound:
		w.Text("lower bound")
	default:
		w.Text("estimate")
	}
}
