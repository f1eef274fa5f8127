package commands

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/tplexdb/tplex/analysis"
	"github.com/tplexdb/tplex/cmd/tplex/internal/app"
	"github.com/tplexdb/tplex/cmd/tplex/internal/console"
	"github.com/tplexdb/tplex/cmd/tplex/internal/output"
	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/catalogue/column"
)

// drawStats draws the rows of stats as three bar charts.
func drawStats(a *app.App, s app.Session, rows column.Rows) (string, error) {
	startTitle, startLabel, err := describeStarts(a, s.Clock)
	if err != nil {
		return "", err
	}
	var sizes, durations, starts []output.Bar
	total := int64(0)
	for row, err := range rows {
		if err != nil {
			return "", err
		}
		size, shortest, longest, from, plexes := row[1].Int, row[2].Int, row[3].Int, row[4].Int, row[6].Int
		switch analysis.Histogram(row[0].Text) {
		case analysis.BySize:
			sizes = append(sizes, output.Bar{Label: strconv.FormatInt(size, 10), Value: plexes})
			total += plexes
		case analysis.ByDuration:
			label := s.Clock.HumanDuration(shortest) + " to under " + s.Clock.HumanDuration(longest+1)
			durations = append(durations, output.Bar{Label: label, Value: plexes})
		case analysis.ByStart:
			starts = append(starts, output.Bar{Label: startLabel(from), Value: plexes})
		}
	}
	parts := []string{console.Counted(total, "plex") + "\n"}
	if width := min(a.Width, 100); total > 0 {
		parts = append(parts, output.Bars("By size", sizes, width), output.Bars("By duration", durations, width), output.Bars(startTitle, starts, width))
	}
	return strings.Join(parts, "\n"), nil
}

// describeStarts returns the title of the chart over time, and how to label a bin by its first tick.
func describeStarts(a *app.App, clock output.Clock) (title string, label func(int64) string, err error) {
	unit := db.CalendarUnit(strings.ToLower(a.Question.Text("by")))
	if unit == "" {
		return "By start", clock.FormatTime, nil
	}
	zone, err := a.Question.Zone()
	layout := map[db.CalendarUnit]string{db.Day: "Mon 2006-01-02", db.Week: "from 2006-01-02", db.Month: "2006-01"}[unit]
	label = func(tick int64) string { return clock.Time(tick).In(zone).Format(layout) }
	return fmt.Sprintf("By %s of start, in %s", unit, zone), label, err
}
