package analysis

import (
	"context"
	"iter"

	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/catalogue"
	"github.com/tplexdb/tplex/internal/catalogue/column"
)

// ChanceOptions say what to compare the contacts with.
type ChanceOptions = db.ChanceOptions

// Chance compares the groups with those of random draws, as [db.Selection.Chance] describes.
func Chance(ctx context.Context, sel *db.Selection, o ChanceOptions) iter.Seq2[db.Statistic, error] {
	return sel.Chance(ctx, o)
}

func chanceEntry() catalogue.Entry {
	var o ChanceOptions
	options := catalogue.NullOptions(&o.NullModel)
	options[0].Required = true
	return catalogue.Entry{
		Name:    "chance",
		Summary: "Ask whether there are more groups than chance gives",
		Help: `The verdict depends on the null model, so there is no default. Each keeps something exactly:
  times  each pair's number of contacts, and each tick's;
  shift  each pair's contacts and gaps, moved round the lifetime by one random offset;
  swap   the static graph and the set of timelines, which pairs exchange.
Low and high are the middle 95% of the draws. The p is two-sided, and 39 draws give 0.05 at best.`,
		Example:    "tplex chance contacts.csv --delta 10m --null shift --by day\ntplex chance study.tplex --delta 10m --null swap --strata team --show team",
		Input:      catalogue.ContactsAndPlexes,
		Positional: []string{"delta", "k"},
		Options: append(options,
			catalogue.Option{Name: "draws", Value: catalogue.Integer{To: &o.Draws, Least: 1}, Help: "make `N` draws (default 99)"},
			catalogue.Option{Name: "show", Value: catalogue.Names{To: &o.Attributes}, Help: "for the attributes with these `NAMES`, add the share of cores that have one value"},
			catalogue.Option{Name: "delta", Value: catalogue.Given{To: new(bool)}, Required: true, Help: "the Δ-window within which members must meet, such as 10m or 1d"},
		),
		Table: func() column.Table {
			return column.TableOf(Chance, o,
				column.Text("statistic", func(s db.Statistic) string { return s.Name }),
				column.Fraction("observed", func(s db.Statistic) float64 { return s.Observed }),
				column.Fraction("mean", func(s db.Statistic) float64 { return s.Mean }),
				column.Fraction("low", func(s db.Statistic) float64 { return s.Low }),
				column.Fraction("high", func(s db.Statistic) float64 { return s.High }),
				column.Fraction("p", func(s db.Statistic) float64 { return s.P }),
			)
		},
	}
}
