package commands

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/tplexdb/tplex/analysis"
	"github.com/tplexdb/tplex/cmd/tplex/internal/app"
	"github.com/tplexdb/tplex/cmd/tplex/internal/console"
	"github.com/tplexdb/tplex/cmd/tplex/internal/output"
	"github.com/tplexdb/tplex/cmd/tplex/internal/question"
	"github.com/tplexdb/tplex/cmd/tplex/internal/results"
	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/catalogue"
	"github.com/tplexdb/tplex/internal/seq"
)

// describeGatheringsFlags makes the help of the filters say what they look at in a gathering.
func describeGatheringsFlags(c *cobra.Command) {
	words := strings.NewReplacer(
		"plexes with the member", "gatherings with the member or visitor",
		"plexes without the member", "gatherings without the member or visitor",
		"plexes with a member", "gatherings with a member or visitor",
		"plexes", "cores",
	)
	f := c.Flags()
	f.VisitAll(func(flag *pflag.Flag) { flag.Usage = words.Replace(flag.Usage) })
	f.Lookup("min-size").Usage = "a group has at least `N` members; like --delta and --k, it changes the gatherings (default: 2k+1)"
	f.Lookup("max-overlap").Usage = fmt.Sprintf("let the share `F` of a core lie in heavier cores; more gives more gatherings (default %v)", db.DefaultMaxOverlap)
	f.Lookup("distinct").Hidden = true // it stays, so that its error can name --max-overlap
}

func (ac *analysisCommand) answerWithGatherings(ctx context.Context, s app.Session, origin db.Origin, f db.Filter) error {
	a, out := ac.app, &ac.out
	if err := out.CheckAddedColumns(a); err != nil {
		return err
	}
	sel, err := s.Select(ctx, origin, f)
	if err != nil {
		return err
	}
	defer sel.Close()
	listed := 0
	gatherings := results.Counting(ac.Gatherings(ctx, sel), &listed)
	asksForColumns := out.Format != "" || a.Question.Has("long") || a.Question.Has("measure")
	switch {
	case out.Count:
		return ac.write(ctx, s, ac.Table().Rows(ctx, sel))
	case out.IsGraph():
		out.WarnOfLongTimes(a, s)
		err = out.Write(a, func(w io.Writer, _ output.Format) error {
			return out.WriteGraph(ctx, a, s, w, sel.Params(), gatherings)
		})
	case a.Width == 0 || asksForColumns || console.SendsEvents:
		err = ac.write(ctx, s, results.Counting(ac.Table().Rows(ctx, sel), &listed))
	default:
		summary := output.Summary{Clock: s.Clock, Width: a.Width, Show: out.Show, Sought: slices.Concat(f.Vertices, f.AnyVertex)}
		if summary.Attributes, err = out.Attributes(ctx, s); err != nil {
			return err
		}
		err = out.Write(a, func(w io.Writer, _ output.Format) error { return summary.Write(w, gatherings) })
	}
	if listed == 0 && err == nil {
		results.Empty{Noun: ac.Noun, Params: sel.Params(), HasAny: ac.hasGatherings(s)}.Explain(ctx, a, s)
	}
	return err
}

// hasGatherings returns a test of whether the command would list anything with other flags.
func (ac *analysisCommand) hasGatherings(s app.Session) func(context.Context, *question.Question, db.Params, db.Filter) (bool, error) {
	return func(ctx context.Context, q *question.Question, p db.Params, f db.Filter) (bool, error) {
		entries := analysis.Catalogue() // an entry holds the options of one question
		e := entries[slices.IndexFunc(entries, func(e catalogue.Entry) bool { return e.Name == ac.Name })]
		if err := q.SetOptions(e, s.Info); err != nil {
			return false, err
		}
		n, err := seq.Count(e.Rows(ctx, s.DB, p, f))
		return n > 0, err
	}
}
