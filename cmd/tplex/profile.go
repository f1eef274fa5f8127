package main

import (
	"context"
	"errors"
	"iter"
	"time"

	"github.com/spf13/cobra"

	"github.com/tplexdb/tplex/cmd/tplex/internal/output"
	"github.com/tplexdb/tplex/db"
)

func (a *app) profileCommand() *cobra.Command {
	var (
		timeLimit = time.Second
		out       destination
	)
	c := a.command(spec{
		use: "profile", args: []string{"DB"}, short: "Show what to expect of some values of Δ",
		long: `For each Δ: the degeneracy d, which is how many others the members of the tightest group all meet
within one window; the largest size possible, d+k; and the number of plexes of more than k members. That
number is an estimate from a sample, unless the last column says that it is exact or only a lower bound.`,
		example: "tplex profile study.tplex\ntplex profile study.tplex --delta 5m,1h --k 3",
	}, func(ctx context.Context, args []string) error {
		if err := out.check(a, args...); err != nil {
			return err
		}
		return a.with(ctx, args[0], toRead, func(s session) error {
			o, err := a.question.Profile(s.info.Clock)
			if err != nil {
				return err
			}
			o.TimeLimit = timeLimit
			profiles := s.Profile(ctx, o)
			if o.Deltas == nil {
				profiles = a.whileTheyFit(profiles)
			}
			return writeRows(a, s, &out, profileColumns, profiles, writeProfile)
		})
	})
	c.Flags().StringSlice("delta", nil, "the `LIST` of windows, such as 5m,1h (default: round ones that suit the data)")
	addKAndPad(c)
	addMinSize(c, "2k+1")
	c.Flags().Var(length{&timeLimit}, "time-limit", "spend at most `DURATION` on each estimate")
	out.addForRows(c)
	return c
}

// whileTheyFit ends a ladder that nobody chose at the first Δ that is too large for the memory.
func (a *app) whileTheyFit(profiles iter.Seq2[db.Profile, error]) iter.Seq2[db.Profile, error] {
	return func(yield func(db.Profile, error) bool) {
		some := false
		for p, err := range profiles {
			if some && errors.Is(err, db.ErrMemory) {
				a.say("larger values of Δ are left out, since %v", err)
				return
			}
			some = true
			if !yield(p, err) {
				return
			}
		}
	}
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
