package layout

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/input/internal/times"
	"github.com/tplexdb/tplex/internal/calendar"
)

// A profile describes the sampled values of one column.
type profile struct {
	times.Values
	cells  []string
	counts map[string]int // of the cells that are not empty
	hidden bool           // it takes no role unless the user gives it one, and seems empty
	sorted bool           // its times never fall, or never rise
}

func profileColumns(records []*table.Row, width int, format *times.Format) []profile {
	profiles := make([]profile, width)
	for column := range profiles {
		profiles[column] = newProfile(records, column, format)
	}
	return profiles
}

func newProfile(records []*table.Row, column int, format *times.Format) profile {
	p := profile{cells: make([]string, len(records)), counts: map[string]int{}}
	values := make([]string, len(records))
	for i, r := range records {
		p.cells[i], values[i] = r.Cell(column), r.Value(column)
		p.counts[p.cells[i]]++
	}
	delete(p.counts, "")
	p.Values = format.Survey(values)
	falling := slices.IsSortedFunc(p.Numbers, func(a, b float64) int { return cmp.Compare(b, a) })
	p.sorted = slices.IsSorted(p.Numbers) || falling && len(p.counts) > 10
	return p
}

// precedes reports whether two columns look like the starts and the ends of contacts.
func (p *profile) precedes(end *profile) bool {
	if p.Kind != end.Kind || len(p.Numbers) != len(end.Numbers) || len(p.Numbers) == 0 || p.countsRows() {
		return false
	}
	for i, start := range p.Numbers {
		if end.Numbers[i] < start {
			return false
		}
	}
	// A column of weights is also below one of times in every row, but by far more than starts are below their ends.
	return p.IsPlainlyTime() || end.Median-p.Median <= slices.Max(p.Numbers)-slices.Min(p.Numbers) && p.Median >= end.Median/4
}

// holdsClockSuffix reports whether every cell is AM, PM or a zone, as may follow a time of day.
func (p *profile) holdsClockSuffix() bool {
	for cell := range p.counts {
		if !calendar.IsTimeOfDay("1:00 "+cell) && !table.IsOneOf(cell, "CET CEST BST EST EDT CST CDT MST MDT PST PDT IST JST") || table.IsOneOf(cell, "z -1") {
			return false
		}
	}
	return len(p.counts) > 0
}

// countsRows reports whether the column is 0, 1, 2… or 1, 2, 3…
func (p *profile) countsRows() bool {
	return countFrom(0, p.cells) || countFrom(1, p.cells)
}

// countFrom reports whether there are several cells, and they count up from a number.
func countFrom(first int, cells []string) bool {
	for i, cell := range cells {
		if cell != strconv.Itoa(first+i) {
			return false
		}
	}
	return len(cells) > 1
}

var interval = regexp.MustCompile(`^<?[\[(]"?\d[^,]*,.*[\])]>?$`)

// holdsIntervals reports whether the cells are like [2011, 2016], as Gephi and PostgreSQL write spells.
func (p *profile) holdsIntervals() bool {
	return len(p.counts) > 0 && !slices.ContainsFunc(p.cells, func(cell string) bool { return cell != "" && !interval.MatchString(cell) })
}

// holdsAnswers reports whether the cells only say yes or no.
func (p *profile) holdsAnswers() bool {
	return !slices.ContainsFunc(p.cells, func(cell string) bool {
		return cell != "" && !table.IsOneOf(strings.ToLower(cell), "yes no true false")
	})
}

// mayEnd reports whether the cells are of the kind of some starts, as far as they say when a spell ended.
func (p *profile) mayEnd(start *profile, format *times.Format) bool {
	ended := format.Survey(slices.DeleteFunc(slices.Clone(p.cells), times.IsUnended))
	return p.Kind == start.Kind || ended.Kind == start.Kind || ended.Kind == times.Text && ended.TextShare == 0
}

// repeats reports whether a column holds the times of another again: as days, in another spelling or, if zoned, in another zone.
func (p *profile) repeats(other *profile, zoned bool) bool {
	const minute, quarter, day = 60, 15 * 60, 24 * 60 * 60
	if len(p.Numbers) != len(other.Numbers) || len(p.Numbers) == 0 || other.IsDay() && !p.IsDay() {
		return false
	}
	offsets := make([]float64, len(p.Numbers))
	for i := range offsets {
		offsets[i] = p.seconds(i) - other.seconds(i)
	}
	low, high := slices.Min(offsets), slices.Max(offsets)
	switch {
	case p.IsDay() && !other.IsDay():
		return -2*day < low && high < day
	case p.Kind != other.Kind:
		return high-low <= minute && math.Abs(low) < day
	}
	return low == high && (low == 0 || zoned && math.Mod(low, quarter) == 0)
}

// seconds returns one of the numbers, in seconds if it is Unix time.
func (p *profile) seconds(i int) float64 {
	return p.Numbers[i] * cmp.Or(calendar.UnixUnit(p.Median).Seconds(), 1)
}
