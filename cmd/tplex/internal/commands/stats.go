package commands

import (
	"context"
	"fmt"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"github.com/tplexdb/tplex/cmd/tplex/internal/app"
	"github.com/tplexdb/tplex/cmd/tplex/internal/console"
	"github.com/tplexdb/tplex/cmd/tplex/internal/failure"
	"github.com/tplexdb/tplex/cmd/tplex/internal/flags"
	"github.com/tplexdb/tplex/cmd/tplex/internal/output"
	"github.com/tplexdb/tplex/cmd/tplex/internal/results"
	"github.com/tplexdb/tplex/db"
)

func statsCommand(a *app.App) *cobra.Command {
	var (
		out  results.Destination
		bins = 24
		unit db.CalendarUnit
	)
	c := a.Command(app.Spec{
		Use: "stats", Args: []string{"DB"}, Short: "Count the groups by size, by duration and over time",
		Long:    "On a terminal it draws bars. Otherwise each row is a bin, with both its ends included; a plex counts where it starts.",
		Example: "tplex stats study.tplex --distinct\ntplex stats study.tplex --by day --timezone Europe/Paris --local --format json",
	}, func(ctx context.Context, args []string) error {
		if unit != "" && a.Question.Has("bins") {
			return failure.Usage("--by cannot be combined with --bins")
		}
		return askSet(ctx, a, args[0], &out, func(s app.Session, p db.Params, f db.Filter) error {
			zone, err := a.Question.Zone()
			if err != nil {
				return err
			}
			var stats db.Stats
			if unit == "" {
				stats, err = s.Stats(ctx, p.Selector(), f, bins)
			} else {
				stats, err = s.StatsBy(ctx, p.Selector(), f, unit, zone)
			}
			if err != nil {
				return err
			}
			if a.Width > 0 && out.Format == "" {
				return out.WriteText(a, drawStats(stats, s.Clock, unit, zone, a.Width))
			}
			return results.WriteRows(a, s, &out, statsColumns, output.Each(statsRows(stats)), writeStatsRow)
		})
	})
	flags.AddResultSet(c)
	flags.AddFilters(c, allStored)
	c.Flags().Var(flags.AtLeast(&bins, 1), "bins", "cut time into at most `N` bins")
	flags.AddChoice(c, &unit, "by", map[string]db.CalendarUnit{"day": db.Day, "week": db.Week, "month": db.Month},
		"cut time by the calendar of --timezone: `day|week|month`; a week starts on Monday")
	out.Add(c, "bars on a terminal, else tsv", results.RowFormats...)
	flags.AddLocal(c)
	return c
}

// A statsRow is a bin of the histogram "size", "duration" or "time".
type statsRow struct {
	by string
	db.Bin
}

func statsRows(stats db.Stats) (rows []statsRow) {
	add := func(by string, bins []db.Bin) {
		for _, bin := range bins {
			rows = append(rows, statsRow{by, bin})
		}
	}
	add("size", stats.BySize)
	add("duration", stats.ByDuration)
	add("time", stats.ByStart)
	return rows
}

var statsColumns = []output.Column{
	{Name: "by"}, {Name: "size", Kind: output.Integer},
	{Name: "min_duration", Kind: output.Duration}, {Name: "max_duration", Kind: output.Duration},
	{Name: "from", Kind: output.Time}, {Name: "to", Kind: output.Time}, {Name: "plexes", Kind: output.Integer},
}

func writeStatsRow(w *output.Writer, r statsRow) {
	cells := func(by string, write func(int64), values ...int64) {
		for _, value := range values {
			if r.by == by {
				write(value)
			} else {
				w.Null()
			}
		}
	}
	w.Text(r.by)
	cells("size", w.Int, r.From)
	cells("duration", w.Duration, r.From, r.To)
	cells("time", w.Time, r.From, r.To)
	w.Int(r.Count)
}

func drawStats(stats db.Stats, clock output.Clock, unit db.CalendarUnit, zone *time.Location, width int) string {
	text := console.Counted(stats.Plexes, "plex") + "\n"
	chart := func(title string, bins []db.Bin, label func(db.Bin) string) {
		var bars []output.Bar
		for _, bin := range bins {
			bars = append(bars, output.Bar{Label: label(bin), Value: bin.Count})
		}
		if len(bars) > 0 {
			text += "\n" + output.Bars(title, bars, min(width, 100))
		}
	}
	chart("By size", stats.BySize, func(b db.Bin) string { return strconv.FormatInt(b.From, 10) })
	chart("By duration", stats.ByDuration, func(b db.Bin) string {
		return clock.HumanDuration(b.From) + " to under " + clock.HumanDuration(b.To+1)
	})
	if unit == "" {
		chart("By start", stats.ByStart, func(b db.Bin) string { return clock.FormatTime(b.From) })
		return text
	}
	layout := map[db.CalendarUnit]string{db.Day: "Mon 2006-01-02", db.Week: "from 2006-01-02", db.Month: "2006-01"}[unit]
	chart(fmt.Sprintf("By %s of start, in %s", unit, zone), stats.ByStart, func(b db.Bin) string { return clock.Time(b.From).In(zone).Format(layout) })
	return text
}
