package analysis

import (
	"context"
	"iter"

	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/catalogue"
	"github.com/tplexdb/tplex/internal/catalogue/column"
)

// RecurringOptions say how often, and how many, people must be together.
type RecurringOptions = db.RecurringOptions

// Recurring lists the sets of people who are together again and again, as [db.Selection.Recurring] describes.
func Recurring(ctx context.Context, sel *db.Selection, o RecurringOptions) iter.Seq2[db.Recurrence, error] {
	return sel.Recurring(ctx, o)
}

func recurringEntry() catalogue.Entry {
	var o RecurringOptions
	return catalogue.Entry{
		Name:    "recurring",
		Summary: "List the sets of people who are together again and again",
		Help: `A set is together in a period if some plex holds all of it and overlaps the period. Only sets that nobody can join
without falling below --min-periods are listed. First, last and period are the times at which periods begin.`,
		Example:    "tplex recurring contacts.csv --delta 10m --by day --min-periods 3\ntplex recurring study.tplex --by 4h --min-periods 5 --min-members 4 --long",
		Input:      catalogue.StoredPlexes,
		Positional: []string{"delta", "k"},
		Noun:       "rows",
		Options: []catalogue.Option{
			{Name: "by", Value: catalogue.Period{To: &o.By}, Required: true, Help: "the `PERIOD`: day, week or month in --timezone, or a duration counted from time 0"},
			{Name: "min-periods", Value: catalogue.Integer{To: &o.MinPeriods, Least: 1}, Required: true, Help: "only sets that are together in at least `M` periods"},
			{Name: "min-members", Value: catalogue.Integer{To: &o.MinMembers, Least: 1}, Help: "only sets of at least `N` people (default 3)"},
			{Name: "long", Value: catalogue.Switch{To: &o.Long}, Help: "write one row for each period of a set"},
		},
		Table: func() column.Table {
			columns := []column.Column[db.Recurrence]{
				column.Integer("size", func(r db.Recurrence) int64 { return int64(len(r.Members)) }),
				column.Integer("periods", func(r db.Recurrence) int64 { return r.Periods }),
				column.Time("first", func(r db.Recurrence) int64 { return r.First }),
				column.Time("last", func(r db.Recurrence) int64 { return r.Last }),
			}
			if o.Long {
				columns = append(columns, column.Time("period", func(r db.Recurrence) int64 { return r.Period }))
			}
			members := column.List("members", func(r db.Recurrence) []string { return r.Members }).OfLabels("")
			return column.TableOf(Recurring, o, append(columns, members)...)
		},
	}
}
