package layout

import (
	"fmt"
	"maps"
	"slices"

	"github.com/tplexdb/tplex/input/internal/labels"
	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/input/internal/times"
)

// roster describes several columns of vertices. If the first is named as a sender, the others need not have met.
func (s *survey) roster(members []int) error {
	first := members[0]
	if table.HasWord(s.name(first), sourceWords) && !table.HasWord(s.name(members[1]), sourceWords) {
		return fmt.Errorf("it looks like a mail log, with recipients in %d columns: pass %s", len(members)-1, s.offerStar(first, members[1:]...))
	}
	return fmt.Errorf("it looks like a roster, with the members of a group in %d columns: pass %s", len(members), s.offerMembers(members...))
}

// numberedRoster finds that columns such as person1 and person2 go on with person3.
func (s *survey) numberedRoster() error {
	stem := stemOf(s.name(s.named.columns[roleU]))
	var members []int
	for column, name := range s.header {
		if stemOf(name) == stem && len(name) > len(stem) && s.distinct(column) > 0 {
			members = append(members, column)
		}
	}
	if len(members) < 3 || !slices.Contains(members, s.named.columns[roleV]) {
		return nil
	}
	if !slices.ContainsFunc(members[:2], func(column int) bool { return s.mayBeEndpoints(column, members[2]) }) && len(s.records) > 5 {
		return nil
	}
	return s.roster(members)
}

// wideRoster finds three or more columns that draw on the same labels, or rows that end in further labels.
func (s *survey) wideRoster() error {
	if s.header == nil && s.likely.has(roleTime) && s.haveTrailingMembers(s.likely[roleTime]+1) {
		a := noRoles.with(roleMembers, s.likely[roleTime]+1)
		a.takesRest = true
		return fmt.Errorf("it looks like a roster, with a time and the members of a group in each row: pass %s", s.offer(a))
	}
	for _, first := range s.labels {
		members := slices.DeleteFunc(slices.Clone(s.labels), func(column int) bool { return column != first && !s.holdSameGroups(first, column) })
		// Where no column is plainly the time, one of three columns of numbers is.
		mayHoldTime := !s.static && s.profiles[first].Kind == times.Number && !s.hasSureTime()
		if len(members) >= 3 && !mayHoldTime && s.holdSameGroups(members[1], members[2]) {
			return s.roster(members)
		}
	}
	return nil
}

// holdSameGroups reports whether two columns hold different members of the same groups.
func (s *survey) holdSameGroups(a, b int) bool {
	shared, _ := overlap(&s.profiles[a], &s.profiles[b])
	if shared == 0 || agreement(&s.profiles[a], &s.profiles[b]) > 0 || !s.topics[a].isWho() || !s.topics[b].isWho() {
		return false
	}
	if s.header != nil && stemOf(s.name(a)) == stemOf(s.name(b)) {
		return true
	}
	return shared > 0.3 && min(s.distinct(a), s.distinct(b)) > 1 && s.arePlainlyEndpoints(a, b)
}

// haveTrailingMembers reports whether the rows differ in length, and go on after two cells with more labels like those.
func (s *survey) haveTrailingMembers(first int) bool {
	if first+1 >= len(s.profiles) {
		return false
	}
	widths, seen := map[int]bool{}, map[string]bool{}
	further, known := 0, 0
	for _, r := range s.records {
		widths[r.Filled()] = true
		for column := first + 2; column < len(r.Cells); column++ {
			cell := r.Cells[column]
			if cell == "" {
				continue
			}
			further++
			if s.profiles[first].counts[cell]+s.profiles[first+1].counts[cell] > 0 && !slices.Contains(r.Cells[first:column], cell) {
				known++
				seen[cell] = true
			}
		}
	}
	return len(widths) > 1 && len(seen) > 1 && 10*known > len(s.records) && 2*known > further
}

// listedRoster finds a column whose cells list several labels.
func (s *survey) listedRoster() error {
	for _, column := range s.labelsOf(topic.isWho) {
		cells := slices.Sorted(maps.Keys(s.profiles[column].counts))
		if !labels.AreLists(cells, s.topics[column] == topicWho) {
			continue
		}
		for _, other := range s.labelsOf(topic.isWho) {
			if other != column && labels.AreListed(slices.Collect(maps.Keys(s.profiles[other].counts)), cells) {
				return fmt.Errorf("it looks like a roster or a mail log, with a list in %s: pass %s if %s meets each of the list, or %s if all meet each other",
					s.quoted(column), s.offerStar(other, column), s.quoted(other), s.offerMembers(other, column))
			}
		}
		return fmt.Errorf("it looks like a roster, with the members of a group listed in %s: pass %s", s.quoted(column), s.offerMembers(column))
	}
	return nil
}
