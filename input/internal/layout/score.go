package layout

import (
	"slices"

	"github.com/tplexdb/tplex/input/internal/times"
)

// Weights of the evidence for a reading of columns, which is a heuristic. A reading must lead all others by the margin.
const (
	margin         = 0.5
	chance         = 5    // divided by the number of rows, it widens the margin
	plainTime      = 2    // its times are dates or Unix time
	sortedTime     = 1    // its times are in order
	sharedLabels   = 2    // at most, for endpoints that draw on the same values
	lackOfLoops    = 1.5  // its endpoints are never equal, against the odds
	unusualOrder   = 1.25 // against endpoints that are apart, or come after an unused column
	weightLike     = 1.5  // against times of very few values
	unlikeLabels   = 2    // against endpoints that are dates or fractions, or of different kinds
	selfLoops      = 4    // at most, against endpoints that are equal
	unreadableTime = 4    // at most, against times that are text
	unlikeLengths  = 0.6  // in a few rows: its endpoints are equally long, and its times are not
)

// weigh returns a weight if its evidence is there, and else 0.
func weigh(weight float64, applies bool) float64 {
	if applies {
		return weight
	}
	return 0
}

// score weighs the evidence for a reading whose times have the profile t.
func (s *survey) score(c columns, t *profile) float64 {
	u, v := &s.profiles[c[roleU]], &s.profiles[c[roleV]]
	shared, noLoops := overlap(u, v)
	timeAsU, _ := overlap(t, u)
	timeAsV, _ := overlap(t, v)
	score := sharedLabels*shared + weigh(lackOfLoops, noLoops) - max(timeAsU, timeAsV)

	score -= unreadableTime*t.TextShare + selfLoops*agreement(u, v)

	few := len(t.cells) < 10
	score += weigh(plainTime, t.IsPlainlyTime() && timeAsU+timeAsV == 0)
	score += weigh(unlikeLengths, few && len(u.cells[0]) == len(v.cells[0]) && len(t.cells[0]) != len(u.cells[0]))
	if t.sorted && len(t.counts) > 1 {
		// Files are sorted by label too, so order counts for little unless the other columns look like endpoints.
		score += sortedTime * (0.4 + weigh(0.6, few && shared > 0 || shared > 0.1+1.5*max(timeAsU, timeAsV)))
	} else if c[roleTime] > 0 { // no file starts with a weight
		score -= weigh(weightLike, s.hasRicherRival(c, t))
	}

	score -= weigh(unlikeLabels/2, u.Kind != v.Kind)
	score -= weigh(unlikeLabels, u.IsFraction() != v.IsFraction() && shared == 0) // labels have points in both columns or in neither
	dotted := u.IsFraction() && v.IsFraction() && shared > 0                      // labels such as 1558.40: no two measures would share values
	for _, end := range []*profile{u, v} {
		score -= weigh(unlikeLabels, end.IsFraction() && !dotted || end.Kind >= times.Date) + weigh(margin/2, dotted)
	}
	return score - unusualOrder*float64(s.oddities(c))
}

// hasRicherRival reports whether an unused column could be the time, and has far more values than t.
func (s *survey) hasRicherRival(c columns, t *profile) bool {
	return slices.ContainsFunc(s.free, func(column int) bool {
		rival := &s.profiles[column]
		return !slices.Contains(c[:], column) && rival.Kind != times.Text && len(rival.counts) >= 2*len(t.counts)
	})
}

// oddities counts what is unusual about the order of the columns: endpoints that are apart, or come after an unused one.
func (s *survey) oddities(c columns) (n int) {
	first, last := min(c[roleU], c[roleV]), max(c[roleU], c[roleV])
	if last-first > 1 {
		n++
	}
	skipped := func(column int) bool {
		p := &s.profiles[column]
		return column < last && !slices.Contains(c[:], column) && !p.countsRows() && p.Kind < times.Date
	}
	if slices.ContainsFunc(s.free, skipped) {
		n++
	}
	return n
}
