package layout

import (
	"slices"

	"github.com/tplexdb/tplex/input/internal/labels"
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

// sides compares the labels of two columns.
func (s *survey) sides(u, v int) *labels.Sides {
	sides := new(labels.Sides)
	for _, r := range s.records {
		sides.See(r.Cell(u), r.Cell(v))
	}
	return sides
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

// hasEndpoints reports whether any two columns are plainly the endpoints of contacts.
func (s *survey) hasEndpoints() bool {
	for i, u := range s.labels {
		if slices.ContainsFunc(s.labels[:i], func(v int) bool { return s.arePlainlyEndpoints(u, v) }) {
			return true
		}
	}
	return false
}
