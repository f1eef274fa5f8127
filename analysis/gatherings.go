package analysis

import (
	"context"
	"iter"

	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/catalogue"
	"github.com/tplexdb/tplex/internal/catalogue/column"
	"github.com/tplexdb/tplex/internal/seq"
)

// Gatherings sums up who was in a group, and when, as [db.Selection.Gatherings] describes.
func Gatherings(ctx context.Context, sel *db.Selection, o db.GatheringOptions) iter.Seq2[db.Gathering, error] {
	return sel.Gatherings(ctx, o)
}

// A Stay is one of a gathering.
type Stay struct {
	db.Stay
	ID       string      // of the gathering
	Measures db.Measures // of its core, if the options ask for them
}

// Stays yields those of the selected gatherings, with their first and last contacts.
func Stays(ctx context.Context, sel *db.Selection, o db.GatheringOptions) iter.Seq2[Stay, error] {
	o.ObserveStays = true
	return seq.Produce(func(emit func(Stay) error) error {
		return seq.Each(sel.Gatherings(ctx, o), func(g db.Gathering) error {
			id := g.ID()
			for _, stay := range g.Stays {
				if err := emit(Stay{stay, id, g.Measures}); err != nil {
					return err
				}
			}
			return nil
		})
	})
}

func gatheringsEntry() catalogue.Entry {
	var (
		o    db.GatheringOptions
		long bool
	)
	return catalogue.Entry{
		Name:    "gatherings",
		Summary: "List who gathered and when, however crowded the data",
		Help: `A gathering is a core, which is a maximal plex, with its visitors. Nobody is dropped: a person's stays
are exactly their time in all maximal plexes. Which plexes are the cores is a heuristic.
Start and end reach up to Δ beyond the contacts; first_contact and last_contact are what was observed.
Filters on people count visitors too, and the others look at the core.`,
		Example: "tplex gatherings contacts.csv --delta 10m\ntplex gatherings study.tplex --delta 10m --vertex Amara --long\n" +
			"tplex gatherings study.tplex --delta 5m --min-observed 15m --sort person-time --limit 10",
		Input:      catalogue.Plexes,
		Positional: []string{"delta", "k"},
		Noun:       "gatherings",
		Sorts:      true,
		Options: []catalogue.Option{
			{Name: "min-observed", Value: catalogue.Duration{To: &o.MinObserved}, Help: "only those with at least `DURATION` from first to last contact"},
			{Name: "long", Value: catalogue.Switch{To: &long}, Help: "write one row for each stay"},
			{Name: "measure", Value: catalogue.Switch{To: &o.Measure}, Help: "add the contacts inside and outside the core, and its isolation"},
		},
		Table: func() column.Table {
			if long {
				return staysTable(o)
			}
			return gatheringsTable(o)
		},
		Gatherings: func(ctx context.Context, sel *db.Selection) iter.Seq2[db.Gathering, error] {
			return sel.Gatherings(ctx, o)
		},
	}
}

func gatheringsTable(o db.GatheringOptions) column.Table {
	columns := []column.Column[db.Gathering]{
		column.Text("id", db.Gathering.ID),
		column.Time("start", func(g db.Gathering) int64 { return g.Start }),
		column.Time("end", func(g db.Gathering) int64 { return g.End }),
		column.Integer("size", func(g db.Gathering) int64 { return int64(len(g.Members)) }),
		column.List("members", func(g db.Gathering) []string { return g.Members }).OfLabels(""),
		column.List("visitors", func(g db.Gathering) []string { return g.Visitors }).OfLabels("visitor_"),
	}
	columns = append(columns, observedColumns(func(g db.Gathering) *db.Span { return g.Observed })...)
	if o.Measure {
		columns = append(columns, column.Isolation(func(g db.Gathering) db.Measures { return g.Measures })...)
	}
	return column.TableOf(Gatherings, o, columns...)
}

func staysTable(o db.GatheringOptions) column.Table {
	columns := []column.Column[Stay]{
		column.Text("id", func(s Stay) string { return s.ID }),
		column.Text("member", func(s Stay) string { return s.Vertex }).OfLabels(""),
		column.Text("role", Stay.Role),
		column.Time("start", func(s Stay) int64 { return s.Start }),
		column.Time("end", func(s Stay) int64 { return s.End }),
	}
	columns = append(columns, observedColumns(func(s Stay) *db.Span { return s.Observed })...)
	if o.Measure {
		columns = append(columns, column.Isolation(func(s Stay) db.Measures { return s.Measures })...)
	}
	return column.TableOf(Stays, o, columns...)
}

// observedColumns returns those of the first and the last contact, which a row may lack.
func observedColumns[R any](observed func(R) *db.Span) []column.Column[R] {
	hasContact := func(row R) bool { return observed(row) != nil }
	return []column.Column[R]{
		column.Time("first_contact", func(row R) int64 { return observed(row).Start }).When(hasContact),
		column.Time("last_contact", func(row R) int64 { return observed(row).End }).When(hasContact),
	}
}
