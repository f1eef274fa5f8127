package layout

import (
	"errors"
	"slices"
	"strings"

	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/input/internal/times"
)

// nameColumns fills the open roles for which the header has a usual name.
func (l *Layout) nameColumns(profiles []profile) error {
	timeGiven := l.has(roleTime)
	names := slices.Clone(l.names)
	if column := indexOfName(names, "members"); column != absent && table.AllDigits(strings.Join(profiles[column].cells, "")) {
		names[column] = "" // it counts them
	}
	for column := range names {
		if profiles[column].hidden || l.isFurther(column) {
			names[column] = ""
		}
	}
	l.takeFromToAsTimes(names, profiles)
	var tie []int
	l.columns, tie = namedColumns(names, l.columns, l.Static)
	if clock := clockAmong(tie, profiles); clock != absent && !l.has(roleTime) {
		l.columns[roleTime], tie = clock, nil
	}
	if tie != nil {
		return rivals{tie[0], tie[1]}
	}
	if l.has(roleTime) && !l.has(roleDate) {
		if err := l.pairDateAndTime(profiles, timeGiven); err != nil {
			return err
		}
	}
	if l.has(roleTime) && !l.Lasts() {
		l.findEnd(profiles, timeGiven)
	}
	if l.has(roleEnd) && !l.has(roleEndDate) {
		l.pairEnd(profiles)
	}
	return nil
}

// clockAmong returns which of two columns holds times of day, if the other holds days, and else absent.
func clockAmong(columns []int, profiles []profile) int {
	for i, column := range columns {
		if len(columns) == 2 && profiles[column].Kind == times.TimeOfDay && profiles[columns[1-i]].IsDay() {
			return column
		}
	}
	return absent
}

// takeFromToAsTimes takes columns named from and to for a start and an end if they hold dates or times of day.
func (l *Layout) takeFromToAsTimes(names []string, profiles []profile) {
	from, to := indexOfName(names, "from"), indexOfName(names, "to")
	if from == absent || to == absent || profiles[from].Kind < times.Date || profiles[to].Kind != profiles[from].Kind {
		return
	}
	names[from], names[to] = "", ""
	if !l.Static && !l.has(roleTime) && !l.Lasts() && !l.uses(from) && !l.uses(to) {
		l.columns[roleTime], l.columns[roleEnd] = from, to
	}
}

// alignNames adds the names that a header lacks: of a time of day that a blank split from its date, or of R's row names.
// aligned says that the delimiter is no blank, and so has split no date from its time.
func (l *Layout) alignNames(profiles []profile, aligned bool) {
	if l.names == nil {
		return
	}
	for column := 1; !aligned && column <= len(l.names) && len(l.names) < len(profiles); column++ {
		if profiles[column].IsClockOf(&profiles[column-1].Values) {
			l.names = slices.Insert(slices.Clone(l.names), column, l.names[column-1]+" clock")
		}
	}
	if len(l.names) == len(profiles)-1 && len(profiles[len(l.names)].counts) > 0 {
		first := &profiles[0]
		named, _ := namedColumns(l.names, noColumns, false)
		t := named[roleTime]
		shifted := t != absent && profiles[t].Kind == times.Text && profiles[t+1].Kind != times.Text
		unique := len(first.counts) == len(first.cells)
		if unique && shifted || first.countsRows() && (t != 0 || profiles[1].Kind != times.Text) {
			l.names = slices.Insert(slices.Clone(l.names), 0, "")
		}
	}
}

// pairDateAndTime finds the other half of a time column that holds only days or only times of day.
func (l *Layout) pairDateAndTime(profiles []profile, given bool) error {
	t := l.columns[roleTime]
	var days, clocks []int
	for column := range l.names {
		if p := &profiles[column]; p.IsDay() && endRank(l.names[column]) == 0 {
			days = append(days, column)
		} else if p.Kind == times.TimeOfDay && endRank(l.names[column]) == 0 && !table.HasWord(l.names[column], otherWords) {
			clocks = append(clocks, column)
		}
	}
	switch p := &profiles[t]; {
	case p.Kind == times.TimeOfDay && len(days) == 1:
		l.columns[roleDate] = days[0]
	case slices.Contains(days, t-1) && p.IsClockOf(&profiles[t-1].Values) && (p.Kind == times.TimeOfDay || !given):
		l.columns[roleDate] = t - 1
	case p.IsDay() && (slices.Contains(clocks, t+1) || nameAt(l.names, t+1) == l.names[t]+" clock"):
		l.columns[roleDate], l.columns[roleTime] = t, t+1
	case p.IsDay() && len(clocks) == 1 && !given:
		l.columns[roleDate], l.columns[roleTime] = t, clocks[0]
	case p.Kind == times.Number && !given && !p.sorted && p.Median <= 235959 &&
		slices.ContainsFunc(days, func(day int) bool { return strings.EqualFold(l.names[day], "date") }):
		return errors.New("the times may count from the start of each date: pass --columns time=NAME to read one column alone, " +
			"or --columns date=NAME,time=NAME with a --time-format")
	}
	return nil
}

// findEnd takes a column named as an end, if it holds what the start holds. It takes none if --columns gave the start.
func (l *Layout) findEnd(profiles []profile, given bool) {
	ends := bestNamed(l.names, l.columns, endRank)
	if clock := clockAmong(ends, profiles); clock != absent && l.has(roleDate) {
		ends = []int{clock} // pairEnd finds its date
	}
	if given || len(ends) != 1 {
		return
	}
	start := l.columns[roleTime]
	if named := slices.IndexFunc(l.names, func(name string) bool { return timeRank(name) == startRank }); named >= 0 &&
		!slices.Contains(l.columns[:], named) && !l.has(roleDate) {
		start = named
	}
	if profiles[ends[0]].mayEnd(&profiles[start], &l.options.Format) {
		l.columns[roleTime], l.columns[roleEnd] = start, ends[0]
	}
}

// pairEnd finds the other half of an end that holds only days or only times of day.
func (l *Layout) pairEnd(profiles []profile) {
	end := l.columns[roleEnd]
	for column, name := range l.names {
		isFree := !l.uses(column) && (endRank(name) > 0 || table.HasWord(name, leaveWords))
		switch p := &profiles[column]; {
		case isFree && p.IsDay() && profiles[end].Kind == times.TimeOfDay:
			l.columns[roleEndDate] = column
			return
		case isFree && l.has(roleDate) && profiles[end].IsDay() && p.Kind == times.TimeOfDay:
			l.columns[roleEndDate], l.columns[roleEnd] = end, column
			return
		}
	}
}
