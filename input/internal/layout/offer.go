package layout

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/input/internal/labels"
	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/input/internal/times"
)

// offer returns the flags for the only plausible reading, with what its first row then says.
func (s *survey) offer() (text string, found bool) {
	a, found := s.onlyReading()
	if !found {
		return "", false
	}
	example, passes := s.try(a)
	flags := a.asFlag(s.header)
	if a.lacks(roleTime) && !s.static {
		flags += " --static"
	}
	text = fmt.Sprintf("\nIf the first row says that %s, pass %s", example, flags)
	switch {
	case a.shape() == Positions && !s.layout.options.HasDistance:
		text += "\nAdd --distance, to say how close two must be to meet."
	case a.shape() == Sightings && a.has(roleTime) && !a.Lasts():
		text += "\nThose meet who are at one place at once. Each row is an instant, unless --stay says how long it lasts."
	}
	return text, passes
}

// onlyReading returns the roles of a table whose header leaves no choice: it has no rival for any role,
// and no column of labels whose name says nothing, unless that only says more about a column with a role.
func (s *survey) onlyReading() (a assignment, found bool) {
	if a = s.vertices(); s.header == nil || !a.hasVertices() {
		return a, false
	}
	for _, r := range timeRoles {
		a.columns[r] = s.likely[r]
	}
	isUnexplained := func(column int) bool {
		isDetail := func(other int) bool { return a.uses(other) && s.determines(other, column) }
		isRival := s.topics[column] == noTopic || a.shape() == Groups && s.topics[column].isWho()
		return isRival && !a.uses(column) && (s.distinct(column) > 1 || len(s.records) == 1) && !slices.ContainsFunc(s.labels, isDetail)
	}
	return a, !slices.ContainsFunc(s.labels, isUnexplained)
}

// vertices returns the roles that say who meets, or fewer than that takes if there is a choice.
func (s *survey) vertices() assignment {
	a := s.given
	if members := s.groupColumns(); members != nil && !a.hasVertices() {
		if s.haveOneStem(members...) && a.columns == noColumns {
			return a.with(roleMembers, members...)
		}
		return a
	}
	if s.named.hasVertices() {
		return s.named
	}
	people := s.people()
	if len(people) == 1 && s.holdsLists(people[0]) && a.columns == noColumns {
		return a.with(roleMembers, people[0])
	}
	who := s.whoWasSeen()
	if who == absent || a.has(roleU) && a.columns[roleU] != who {
		return a
	}
	if a.has(roleV) || s.topics[who] == topicPeer || s.isEndpoint(who) || slices.ContainsFunc(people, s.holdsLists) {
		return a // the rows may be pairs or groups as well
	}
	if a.columns[roleU] = who; a.hasVertices() {
		return a
	}
	coordinates, hasCoordinates := s.coordinates()
	places := s.places(who, coordinates)
	if len(places) == 1 {
		return a.with(rolePlace, places[0])
	}
	for _, r := range coordinates.others() {
		if len(places) == 0 && hasCoordinates {
			a.columns[r] = coordinates.columns[r]
		}
	}
	return a
}

// places returns the columns named as places, events or items. It leaves out those that do not tell where a vertex
// was at a time: the same in all its rows, or in no two rows, or a region around finer places or coordinates.
func (s *survey) places(who int, coordinates assignment) []int {
	named := s.labelsOf(topic.isWhere)
	return slices.DeleteFunc(slices.Clone(named), func(column int) bool {
		isFiner := func(other int) bool {
			return s.determines(other, column) && (s.distinct(other) > s.distinct(column) || other < column)
		}
		isSerial := s.distinct(column) == len(s.records)
		isRegion := coordinates.shape() == Positions && !s.determines(column, coordinates.columns[coordinates.others()[0]])
		return isSerial || isRegion || len(named) > 1 && s.determines(who, column) || slices.ContainsFunc(named, isFiner)
	})
}

// try reads the sample with some roles. It puts the first row into words, and reports whether no unread column
// could change the meaning, and all rows have a vertex and times that can be read.
func (s *survey) try(a assignment) (example string, passes bool) {
	l := &Layout{options: s.layout.options, heading: s.layout.heading, assignment: a}
	if l.settle(s.sample, labels.Lists{}) != nil || l.Warnings != nil || s.unreadWarnings(a) != nil {
		return "", false
	}
	if l.U != absent && slices.ContainsFunc(s.records, func(r *table.Row) bool { return r.Cell(l.U) == "" }) {
		return "", false
	}
	first, when := s.records[0], ""
	if a.has(roleTime) {
		// What the whole file must settle, such as the order of day and month, stops it later with advice of its own.
		reader, err := times.NewTimeline(times.Options{Format: l.options.Format}, db.Info{}).NewReader(s.sample.Alone(), l.names, l.Times())
		isBad := func(r *table.Row) bool {
			_, fault := reader.Span(r)
			return fault != nil
		}
		if err == nil && slices.ContainsFunc(s.records, isBad) {
			return "", false
		}
		when = "at " + table.Excerpt(l.Times().Text(first))
		if end := first.Value(a.columns[roleEnd]); end != "" {
			when = "from" + strings.TrimPrefix(when, "at") + " to " + table.Excerpt(end)
		}
	}
	var others []string
	if a.columns[rolePlace] == byFlag {
		others = []string{"the place that --place gives"}
	}
	for _, column := range l.Others {
		if others, passes = l.Lists.Split(others, first.Cell(column), slices.Contains(first.Nested, column)); !passes {
			return "", false
		}
	}
	return l.Shape.Sentence(l.UIn(first), others, when), true
}
