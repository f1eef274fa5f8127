package layout

import (
	"slices"

	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/input/internal/times"
)

// Whether two columns hold the endpoints of contacts shows in their values, and in their names.

// overlap measures how much two columns look like endpoints, which draw on the same values but seldom agree in a row.
// shared is the Jaccard index of their values, less for each row in which they agree. noLoops reports that they
// never agree, although chance alone would have made them.
func overlap(a, b *profile) (shared float64, noLoops bool) {
	var common float64
	for value := range a.counts {
		if b.counts[value] > 0 {
			common++
		}
	}
	if common == 0 {
		return 0, false
	}
	equal := agreement(a, b)
	return common / (float64(len(a.counts)+len(b.counts)) - common) * (1 - equal), equal == 0 && chanceAgreements(a, b) >= 4
}

// chanceAgreements returns in how many rows two columns would be equal if their cells were shuffled.
func chanceAgreements(a, b *profile) float64 {
	pairs := 0
	for value, count := range a.counts {
		pairs += count * b.counts[value]
	}
	return float64(pairs) / float64(len(a.cells))
}

// agreement returns the share of rows in which two columns are equal.
func agreement(a, b *profile) float64 {
	equal := 0
	for i, cell := range a.cells {
		if cell != "" && cell == b.cells[i] {
			equal++
		}
	}
	return float64(equal) / float64(len(a.cells))
}

// arePlainlyEndpoints reports whether the values of two columns leave no doubt that they are the endpoints of contacts:
// they draw on the same labels, and do not agree within a row. Numbers need more evidence, since they overlap by chance.
func (s *survey) arePlainlyEndpoints(u, v int) bool {
	a, b := &s.profiles[u], &s.profiles[v]
	shared, noLoops := overlap(a, b)
	either := func(t topic) bool { return s.topics[u] == t || s.topics[v] == t }
	switch {
	case s.topics[u] == topicTrait && s.topics[v] == topicTrait:
		return false
	case noLoops:
		return true
	case a.Kind == times.Text:
		return shared > 0.3 && agreement(a, b) < 0.1 || shared > 0.05 && agreement(a, b) == 0
	}
	return shared > 0.6 && agreement(a, b) == 0 && len(s.records) >= 10 && !either(topicItem) && !either(topicCoordinate)
}

// mayBeEndpoints reports whether two columns share a label, and their names allow that they are the endpoints of contacts.
func (s *survey) mayBeEndpoints(u, v int) bool {
	shared, _ := overlap(&s.profiles[u], &s.profiles[v])
	a, b := s.topics[u], s.topics[v]
	return shared > 0 && (a.isWho() && b.isWho() || a.isWhere() && a == b)
}

// areNamedAsEndpoints reports whether the names of two columns differ only as those of endpoints do: source_page and target_page.
func (s *survey) areNamedAsEndpoints(u, v int) bool {
	without := func(column int, sideWords string) (rest []string, found bool) {
		words := table.Words(s.name(column))
		rest = slices.DeleteFunc(slices.Clone(words), func(word string) bool { return table.IsOneOf(word, sideWords) })
		return rest, len(rest) < len(words) && len(rest) > 0
	}
	source, isSource := without(u, sourceWords+" "+sourceMarks)
	target, isTarget := without(v, targetWords+" "+targetMarks)
	return isSource && isTarget && slices.Equal(source, target) && (s.topics[u].isWho() || s.topics[u].isWhere())
}

// areCoordinates reports whether two columns are fractions that seldom recur, as labels would.
func (s *survey) areCoordinates(u, v int) bool {
	areNew := func(column int) bool { return s.profiles[column].IsFraction() && 2*s.distinct(column) > len(s.records) }
	return areNew(u) && areNew(v)
}

// haveTwoNumberings reports whether two columns may be users and items, each numbered from the same start.
// Such numbers are equal in a row about as often as chance has it, and one column reaches much further.
func (s *survey) haveTwoNumberings(first, second int) bool {
	u, v := &s.profiles[first], &s.profiles[second]
	if u.Kind != times.Number || v.Kind != times.Number || len(u.cells) < 50 {
		return false
	}
	equal := agreement(u, v) * float64(len(u.cells))
	largestU, largestV := slices.Max(u.Numbers), slices.Max(v.Numbers)
	return equal > 0 && equal <= 3*chanceAgreements(u, v)+1 && max(largestU, largestV) >= 1.5*min(largestU, largestV)
}

// hasRatings reports whether the column after one holds stars, from a half to five. Unlike counts, most are high.
func (s *survey) hasRatings(item int) bool {
	if item+1 == len(s.profiles) || slices.Contains(s.likely[:], item+1) {
		return false
	}
	p := &s.profiles[item+1]
	return p.Kind == times.Number && len(p.counts) >= 3 && slices.Min(p.Numbers) > 0 && slices.Max(p.Numbers) == 5 && p.Median >= 3
}

// groupColumns returns three or more columns that draw on the same labels and never agree in a row, or nil.
// Beside endpoints with usual names, only those count that continue their numbering, as person3 does.
func (s *survey) groupColumns() []int {
	for _, first := range s.labels {
		members := slices.DeleteFunc(slices.Clone(s.labels), func(column int) bool { return column != first && !s.holdSameGroups(first, column) })
		// Where no column is plainly the time, one of three columns of numbers is.
		mayHoldTime := !s.static && s.profiles[first].Kind == times.Number && !s.hasSureTime()
		if len(members) >= 3 && !mayHoldTime && (!s.named.hasVertices() || s.haveOneStem(append(members, s.named.columns[roleV])...)) {
			return members
		}
	}
	return nil
}

func (s *survey) holdSameGroups(a, b int) bool {
	if agreement(&s.profiles[a], &s.profiles[b]) > 0 || !s.topics[a].isWho() || !s.topics[b].isWho() {
		return false
	}
	shared, _ := overlap(&s.profiles[a], &s.profiles[b])
	if s.haveOneStem(a, b) {
		return shared > 0 || len(s.records) <= 5 && s.named.hasVertices()
	}
	return shared > 0.3 && min(s.distinct(a), s.distinct(b)) > 1 && s.arePlainlyEndpoints(a, b)
}

// haveOneStem reports whether the names of some columns differ only by a number at their end.
func (s *survey) haveOneStem(columns ...int) bool {
	return stemOf(s.name(columns[0])) != "" && !slices.ContainsFunc(columns, func(column int) bool { return stemOf(s.name(column)) != stemOf(s.name(columns[0])) })
}

// areNamedOtherwise reports whether the names of two columns say that they are no two vertices: they are of different
// topics, or traits, or describe one vertex, as author and author_id do, or first_name and last_name.
func (s *survey) areNamedOtherwise(u, v int) bool {
	stem := func(column int) []string {
		return slices.DeleteFunc(table.Words(s.name(column)), func(word string) bool { return table.IsOneOf(word, "id name "+partWords) })
	}
	a, b := s.topics[u], s.topics[v]
	areAlike := a.isWho() && b.isWho() || a == b && a != topicTrait
	return !areAlike || s.name(u) != s.name(v) && slices.Equal(stem(u), stem(v))
}

// isEndpoint reports whether a column and some other are plainly the endpoints of contacts.
func (s *survey) isEndpoint(column int) bool {
	return slices.ContainsFunc(s.labels, func(other int) bool { return other != column && s.arePlainlyEndpoints(column, other) })
}
