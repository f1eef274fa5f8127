package layout

import (
	"cmp"
	"errors"
	"slices"

	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/input/internal/times"
)

// guessWidth is how many leading columns are considered.
const guessWidth = 12

// A reading is one way to assign the columns.
type reading struct {
	columns
	score float64
}

// guess finds by their values the columns of pairs that have no usual name.
// Between readings that are equally good, it takes the previous file's.
func (s *survey) guess(previous columns) (columns, error) {
	for column := range min(len(s.profiles), guessWidth) {
		if !s.isRuledOut(column) && !s.named.uses(column) && len(s.profiles[column].counts) > 0 {
			s.free = append(s.free, column)
		}
	}
	if s.static {
		return s.staticEndpoints()
	}
	readings := s.readings()
	if len(readings) == 0 {
		return noColumns, table.ErrNoColumns
	}
	slices.SortStableFunc(readings, func(a, b reading) int { return cmp.Compare(b.score, a.score) })
	readings = s.contenders(readings)
	if len(readings) == 1 {
		return readings[0].columns, nil
	}
	if slices.ContainsFunc(readings, func(r reading) bool { return r.columns == previous }) {
		return previous, nil
	}
	if best := readings[0]; best.has(roleEnd) && !s.named.has(roleEnd) {
		return noColumns, rivals{best.columns[roleTime], best.columns[roleEnd]}
	}
	return noColumns, errAmbiguous
}

// isRuledOut reports whether the header shows that a column holds neither times nor vertices.
func (s *survey) isRuledOut(column int) bool {
	if s.header == nil {
		return false
	}
	isRowName := column == 0 && s.name(column) == ""
	isMeasured := table.HasWord(s.name(column), measuredWords) && s.profiles[column].IsFraction()
	return column >= len(s.header) || isRowName || isMeasured || table.HasWord(s.name(column), otherWords)
}

var errAmbiguous = errors.New("the values do not show which column is which")

// staticEndpoints finds the endpoints of edges without times. They come first, unless the first column is of another kind.
func (s *survey) staticEndpoints() (columns, error) {
	free := slices.DeleteFunc(s.free, func(column int) bool { return len(s.free) > 2 && s.profiles[column].IsPlainlyTime() })
	if s.named.has(roleU) || s.named.has(roleV) {
		free = slices.Insert(free, 0, max(s.named.columns[roleU], s.named.columns[roleV]))
	}
	if len(free) < 2 {
		return noColumns, errNoPair
	}
	first, second := reading{columns: noColumns}, reading{columns: noColumns}
	first.columns[roleU], first.columns[roleV] = free[0], free[1]
	if len(free) == 2 {
		return first.columns, nil
	}
	second.columns[roleU], second.columns[roleV] = free[1], free[2]
	a, b, c := &s.profiles[free[0]], &s.profiles[free[1]], &s.profiles[free[2]]
	firstShared, _ := overlap(a, b)
	secondShared, _ := overlap(b, c)
	isWeight := len(c.counts) <= 10 && 2*len(c.counts) <= len(b.counts) || c.IsFraction()
	switch {
	case secondShared <= firstShared || isWeight:
		return first.columns, nil
	case firstShared == 0 || len(a.counts) == 1:
		return second.columns, nil
	}
	return noColumns, errAmbiguous
}

// contenders returns the best of some sorted readings, and those that come too close to rule them out.
func (s *survey) contenders(readings []reading) []reading {
	best := readings[0]
	_, noLoops := overlap(&s.profiles[best.columns[roleU]], &s.profiles[best.columns[roleV]])
	doubtful := !noLoops && s.oddities(best.columns) > 0
	// In a few rows, chance may favor any of three columns that is not plainly the time, nor the first and in order.
	t := best.columns[roleTime]
	p := &s.profiles[t]
	byChance := len(s.free) == pairWidth && !p.IsPlainlyTime() && (t > 0 || !p.sorted)
	readings = slices.DeleteFunc(readings, func(r reading) bool {
		lead := margin + weigh(chance/float64(len(p.cells)), byChance && r.columns[roleTime] != t)
		return r.score <= best.score-lead && (!doubtful || s.oddities(r.columns) > 0)
	})
	mayBeTime := func(column int) bool {
		return slices.Contains(s.free, column) && column != best.columns[roleU] && column != best.columns[roleV]
	}
	if !s.named.has(roleTime) {
		for _, start := range []int{t - 1, t} {
			if mayBeTime(start) && mayBeTime(start+1) && s.profiles[start].precedes(&s.profiles[start+1]) {
				withEnd := best
				withEnd.columns[roleTime], withEnd.columns[roleEnd] = start, start+1
				return []reading{withEnd, best}
			}
		}
	}
	return readings
}

// choices returns the columns that may take a role.
func (s *survey) choices(r role) []int {
	if s.named.has(r) {
		return []int{s.named.columns[r]}
	}
	return s.free
}

// readings returns every way to fill the open roles of time, u and v.
func (s *survey) readings() (readings []reading) {
	for _, t := range s.choices(roleTime) {
		c := s.named.columns
		c[roleTime] = t
		if !s.named.has(roleTime) {
			if kind := s.profiles[t].Kind; kind == times.Text || kind == times.TimeOfDay {
				continue
			}
			if s.isDayBeforeClock(t) {
				c[roleDate], c[roleTime] = t, t+1
			}
		}
		for _, u := range s.choices(roleU) {
			for _, v := range s.choices(roleV) {
				mirrored := u > v && !s.named.has(roleU) && !s.named.has(roleV)
				if u != v && !mirrored && u != t && v != t && u != c[roleTime] && v != c[roleTime] {
					c[roleU], c[roleV] = u, v
					readings = append(readings, reading{c, s.score(c, &s.profiles[t])})
				}
			}
		}
	}
	return readings
}
