package analysis

import (
	"context"
	"iter"
	"time"

	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/catalogue"
	"github.com/tplexdb/tplex/internal/catalogue/column"
	"github.com/tplexdb/tplex/internal/seq"
)

// StatsOptions say how to cut time into bins.
type StatsOptions struct {
	Bins int             // the most bins of one round width; 0 means 24
	By   db.CalendarUnit // if not empty, a bin for each day, week or month in their place
	Zone *time.Location  // of that calendar; nil means UTC
}

// A StatsBin is a number of plexes in one histogram.
type StatsBin struct {
	Histogram Histogram
	db.Bin
}

// A Histogram is what plexes are counted by.
type Histogram string

// The histograms.
const (
	BySize     Histogram = "size"
	ByDuration Histogram = "duration"
	ByStart    Histogram = "time"
)

// Stats counts the selected plexes by size, then by duration, and then by their start.
func Stats(ctx context.Context, sel *db.Selection, o StatsOptions) iter.Seq2[StatsBin, error] {
	return seq.Produce(func(emit func(StatsBin) error) error {
		stats, err := o.count(ctx, sel)
		if err != nil {
			return err
		}
		bins := map[Histogram][]db.Bin{BySize: stats.BySize, ByDuration: stats.ByDuration, ByStart: stats.ByStart}
		for _, histogram := range []Histogram{BySize, ByDuration, ByStart} {
			for _, bin := range bins[histogram] {
				if err := emit(StatsBin{histogram, bin}); err != nil {
					return err
				}
			}
		}
		return nil
	})
}

func (o StatsOptions) count(ctx context.Context, sel *db.Selection) (db.Stats, error) {
	if o.By == "" {
		return sel.Stats(ctx, o.Bins)
	}
	return sel.StatsBy(ctx, o.By, o.Zone)
}

func statsEntry() catalogue.Entry {
	var o StatsOptions
	from := func(b StatsBin) int64 { return b.From }
	to := func(b StatsBin) int64 { return b.To }
	in := func(h Histogram) func(StatsBin) bool { return func(b StatsBin) bool { return b.Histogram == h } }
	return catalogue.Entry{
		Name:       "stats",
		Summary:    "Count the groups by size, by duration and over time",
		Help:       "Each row is a bin, with both its ends included; a plex counts where it starts.",
		Example:    "tplex stats contacts.csv --delta 10m --distinct\ntplex stats study.tplex --by day --timezone Europe/Paris --local --format json",
		Input:      catalogue.StoredPlexes,
		Positional: []string{"delta", "k"},
		Options: []catalogue.Option{
			{Name: "bins", Value: catalogue.Integer{To: &o.Bins, Least: 1}, Help: "cut time into at most `N` bins (default 24)"},
			{
				Name: "by", Value: catalogue.Choice{To: (*string)(&o.By), Words: []string{"day", "week", "month"}}, Excludes: "bins",
				Help: "cut time by the calendar of --timezone: `day|week|month`; a week starts on Monday",
			},
			{Name: "timezone", Value: catalogue.Zone{To: &o.Zone}},
		},
		Table: func() column.Table {
			return column.TableOf(Stats, o,
				column.Text("by", func(b StatsBin) string { return string(b.Histogram) }),
				column.Integer("size", from).When(in(BySize)),
				column.Duration("min_duration", from).When(in(ByDuration)),
				column.Duration("max_duration", to).When(in(ByDuration)),
				column.Time("from", from).When(in(ByStart)),
				column.Time("to", to).When(in(ByStart)),
				column.Integer("plexes", func(b StatsBin) int64 { return b.Count }),
			)
		},
	}
}
