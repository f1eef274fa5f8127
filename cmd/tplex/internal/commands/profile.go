package commands

import (
	"context"
	"errors"
	"iter"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/tplexdb/tplex/cmd/tplex/internal/app"
	"github.com/tplexdb/tplex/cmd/tplex/internal/flags"
	"github.com/tplexdb/tplex/cmd/tplex/internal/output"
	"github.com/tplexdb/tplex/cmd/tplex/internal/results"
	"github.com/tplexdb/tplex/db"
)

func profileCommand(a *app.App) *cobra.Command {
	var (
		timeLimit = time.Second
		out       results.Destination
	)
	c := a.Command(app.Spec{
		Use: "profile", Args: []string{"DB"}, Short: "Show what to expect of some values of Δ",
		Long: `For each Δ: the degeneracy d, which is how many others the members of the tightest group all meet
within one Δ-window; the largest size possible, d+k; and the number of plexes of more than k members. Its
accuracy is exact, an estimate from a sample, a lower bound where no sample can be trusted, or else unknown.
The figures are the same on every run.`,
		Example: "tplex profile study.tplex\ntplex profile study.tplex --delta 5m,1h --k 3 --gatherings",
	}, func(ctx context.Context, args []string) error {
		if err := out.Check(a, args...); err != nil {
			return err
		}
		return a.With(ctx, args[0], app.ToRead, func(s app.Session) error {
			o, err := a.Question.Profile(s.Info.Clock)
			if err != nil {
				return err
			}
			o.TimeLimit = timeLimit
			profiles := s.Profile(ctx, o)
			if o.Deltas == nil {
				profiles = untilOutOfMemory(a, profiles)
			}
			if !o.Gatherings {
				return results.WriteRows(a, s, &out, profileColumns, profiles, writeProfile)
			}
			columns := slices.Concat(profileColumns, []output.Column{{Name: "estimated_gatherings", Kind: output.Integer}})
			return results.WriteRows(a, s, &out, columns, profiles, func(w *output.Writer, p db.Profile) {
				writeProfile(w, p)
				w.Int(p.Gatherings)
			})
		})
	})
	c.Flags().StringSlice("delta", nil, "the `LIST` of values of Δ, such as 5m,1h (default: round ones that suit the data)")
	flags.AddKAndPad(c)
	flags.AddMinSize(c, "2k+1")
	c.Flags().Var((*flags.RealTime)(&timeLimit), "time-limit", "do about `DURATION` of work for each estimate of the plexes")
	c.Flags().Bool("gatherings", false, "also estimate the number of gatherings")
	out.AddForRows(c)
	return c
}

// untilOutOfMemory ends the default list of Δ, without an error, at the first that is too large for the memory.
func untilOutOfMemory(a *app.App, profiles iter.Seq2[db.Profile, error]) iter.Seq2[db.Profile, error] {
	return func(yield func(db.Profile, error) bool) {
		some := false
		for p, err := range profiles {
			if some && errors.Is(err, db.ErrMemory) {
				a.Say("larger values of Δ are left out, since %v", err)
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
	if p.LowerBound && p.Plexes == 0 {
		w.Null()
		w.Text("unknown")
		return
	}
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
