package commands

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/mattn/go-runewidth"
	"github.com/spf13/cobra"

	"github.com/tplexdb/tplex/cmd/tplex/internal/app"
	"github.com/tplexdb/tplex/cmd/tplex/internal/console"
	"github.com/tplexdb/tplex/cmd/tplex/internal/failure"
	"github.com/tplexdb/tplex/cmd/tplex/internal/flags"
	"github.com/tplexdb/tplex/cmd/tplex/internal/output"
	"github.com/tplexdb/tplex/cmd/tplex/internal/results"
	"github.com/tplexdb/tplex/db"
)

func showCommand(a *app.App) *cobra.Command {
	var out results.Destination
	c := a.Command(app.Spec{
		Use: "show", Args: []string{"DB", "ID"}, Short: "Draw why a plex, or the core of a gathering, is a group",
		Long: `Each pair of members gets a line against time: when they met, and when they were missing, which is
any silence of more than Δ. With --format, each row is one such stretch.

The plex is looked up in the stored result set. For a row of 'tplex find DB', repeat its --delta, --k and --pad,
and for one of 'tplex gatherings DB' also its --min-size. Of a gathering it draws the core.`,
		Example: "tplex show study.tplex 1741701000-5f0c2a9be13d7a41\ntplex show study.tplex 1741701000-5f0c2a9be13d7a41 --delta 10m",
	}, func(ctx context.Context, args []string) error {
		if err := out.Check(a, args[0]); err != nil {
			return err
		}
		return a.With(ctx, args[0], app.ToRead, func(s app.Session) error {
			e, p, err := evidence(ctx, a, s, args[1])
			if err != nil {
				return err
			}
			if out.Format == "" && !console.SendsEvents {
				return out.WriteText(a, drawEvidence(s, e, p, min(cmp.Or(a.Width, 80), 160)))
			}
			return results.WriteRows(a, s, &out, stretchColumns, output.Each(stretches(e)), writeStretch)
		})
	})
	c.Flags().String("delta", "", "the Δ-window `D` of the plex (default: that of the stored result set)")
	c.Flags().String("k", "", "its `K` (default: that of the result set, or else 2)")
	c.Flags().Bool("pad", false, "it was found with padding")
	c.Flags().String("min-size", "", "the plex has at least `N` members, which shortens the search for one that is not stored")
	out.Add(c, "a drawing", results.RowFormats...)
	flags.AddLocal(c)
	return c
}

// evidence finds a plex in the result set that the flags choose, or else by the search that they describe.
func evidence(ctx context.Context, a *app.App, s app.Session, id string) (db.Evidence, db.Params, error) {
	e, p, err := storedEvidence(ctx, a, s, id)
	notStored := slices.ContainsFunc([]error{db.ErrNoResultSet, db.ErrAmbiguous, db.ErrNotCurrent, db.ErrUnknownPlex},
		func(cause error) bool { return errors.Is(err, cause) })
	if !notStored {
		return e, p, err
	}
	if a.Question.LacksDelta(s.Info) {
		return e, p, failure.Advise(err, "For a row of tplex find or gatherings, repeat its flags: %s", s.Suggest("show", id, "--delta D --k K"))
	}
	return searchedEvidence(ctx, a, s, id)
}

func evidenceIn(ctx context.Context, s app.Session, origin db.Origin, id string) (db.Evidence, db.Params, error) {
	sel, err := s.Select(ctx, origin, db.Filter{})
	if err != nil {
		return db.Evidence{}, db.Params{}, err
	}
	defer sel.Close()
	e, err := sel.Evidence(ctx, id)
	return e, sel.Params(), err
}

func storedEvidence(ctx context.Context, a *app.App, s app.Session, id string) (db.Evidence, db.Params, error) {
	set, err := a.Question.Selector(s.Info.Clock)
	if err != nil {
		return db.Evidence{}, db.Params{}, err
	}
	e, p, err := evidenceIn(ctx, s, set, id)
	if errors.Is(err, db.ErrUnknownPlex) {
		err = failure.Advise(err, "It may belong to another result set, or have changed with the contacts. To list ids: %s", s.Suggest("query"))
	}
	return e, p, s.AdviseOnSets(err, a.Question, db.Filter{})
}

func searchedEvidence(ctx context.Context, a *app.App, s app.Session, id string) (db.Evidence, db.Params, error) {
	p, err := a.Question.Params(s.Info)
	if err != nil {
		return db.Evidence{}, p, err
	}
	e, _, err := evidenceIn(ctx, s, p, id)
	if errors.Is(err, db.ErrUnknownPlex) && p.MinSize == 0 { // small plexes are many, so they come second
		p.MinSize = 1
		e, _, err = evidenceIn(ctx, s, p, id)
	}
	if errors.Is(err, db.ErrUnknownPlex) {
		err = failure.Advise(err, "It is no plex for %s. It may be one for other flags, or have changed with the contacts.", s.SetFlags(p))
	}
	return e, p, err
}

// A stretch is a time in which a pair "met" or was "missing".
type stretch struct {
	u, v, state string
	db.Span
}

var stretchColumns = []output.Column{{Name: "u"}, {Name: "v"}, {Name: "state"}, {Name: "start", Kind: output.Time}, {Name: "end", Kind: output.Time}}

func writeStretch(w *output.Writer, s stretch) {
	w.Text(s.u)
	w.Text(s.v)
	w.Text(s.state)
	w.Time(s.Start)
	w.Time(s.End)
}

func stretches(e db.Evidence) (all []stretch) {
	for _, pair := range e.Pairs {
		first := len(all)
		for _, span := range pair.Met {
			all = append(all, stretch{pair.U, pair.V, "met", span})
		}
		for _, span := range pair.Missing {
			all = append(all, stretch{pair.U, pair.V, "missing", span})
		}
		slices.SortFunc(all[first:], func(a, b stretch) int { return cmp.Compare(a.Start, b.Start) })
	}
	return all
}

const (
	markMet     = '█'
	markWithin  = '─'
	markMissing = '·'
	nameWidth   = 16
	noteWidth   = 16
)

func drawEvidence(s app.Session, e db.Evidence, p db.Params, width int) string {
	var b strings.Builder
	start, end := s.Clock.FormatTime(e.Start), s.Clock.FormatTime(e.End)
	fmt.Fprintf(&b, "%s\n%d members for %s, with %s\n\n", output.Plain(strings.Join(e.Members, ", ")),
		len(e.Members), s.Clock.HumanDuration(e.End-e.Start), s.SetFlags(p))

	short := func(label string) string { return runewidth.Truncate(output.Plain(label), nameWidth, "…") }
	names := 0
	for _, member := range e.Members {
		names = max(names, runewidth.StringWidth(short(member)))
	}
	indent := 2*names + 3
	cells := max(width-indent-noteWidth, 20)
	fmt.Fprintf(&b, "%*s%s %*s\n", indent, "", start, cells-len(start)-1, end)
	for _, pair := range e.Pairs {
		fmt.Fprintf(&b, "%s %s  %s  %s\n", runewidth.FillRight(short(pair.U), names), runewidth.FillRight(short(pair.V), names),
			drawPair(e.Plex, pair, cells), console.Counted(pair.Contacts, "contact"))
	}
	fmt.Fprintf(&b, "\n%c met   %c between contacts at most Δ apart   %c missing\n", markMet, markWithin, markMissing)
	return b.String()
}

func drawPair(p db.Plex, pair db.PairEvidence, cells int) string {
	line := slices.Repeat([]rune{markWithin}, cells)
	cellOf := func(tick int64) float64 { return float64(tick-p.Start) / float64(p.End-p.Start+1) * float64(cells) }
	mark := func(spans []db.Span, with rune) {
		for _, span := range spans {
			first := min(int(cellOf(span.Start)), cells-1)
			for i := first; i < cells && (i == first || i < int(cellOf(span.End+1))); i++ {
				line[i] = with
			}
		}
	}
	mark(pair.Missing, markMissing)
	mark(pair.Met, markMet)
	return string(line)
}
