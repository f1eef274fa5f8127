package layout

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/tplexdb/tplex/input/internal/times"
)

// Any table with a time and two more columns can be read as an edge list, and the result then looks like an answer.
// So a guess is checked against the other shapes that people record. The function for a shape returns an error that
// names it, or nil if the table does not have it. A message offers only flags that read the table rightly,
// since users paste them; where there are none, it says in words what to do.

// shapeInsteadOf returns the shape of a table, if it is not that of the guessed pairs. There may be no guess.
func (s *survey) shapeInsteadOf(guessed columns) error {
	if err := s.wideRoster(); err != nil {
		return err
	}
	u, v := guessed[roleU], guessed[roleV]
	switch {
	case !guessed.hasVertices():
		if s.hasEndpoints() {
			return nil
		}
	case s.areNamedAsEndpoints(u, v), s.arePlainlyEndpoints(u, v):
		return nil
	case s.mayBeEndpoints(u, v) && !s.areCoordinates(u, v):
		return s.ratings(guessed)
	}
	if guessed.has(roleTime) && !s.likely.has(roleTime) {
		s.takeTime(guessed)
	}
	return cmp.Or(s.listedRoster(), s.egoLog(), s.sightings(), s.positions())
}

// egoLog finds the calls or messages of one person, who has no column.
func (s *survey) egoLog() error {
	people := s.people()
	if len(people) != 1 || len(s.labels) < 2 || !s.hasSureTime() {
		return nil
	}
	isOfCalls := s.topics[people[0]] == topicPeer || slices.ContainsFunc(s.labels, func(column int) bool { return s.mostlyOf(column, callWords) })
	hasOnlyTraits := s.header != nil && s.labelsOf(func(t topic) bool { return t == topicTrait }) != nil &&
		len(s.labelsOf(topic.isWhere)) == 0 && s.coordinates() == nil
	switch {
	case isOfCalls, hasOnlyTraits && s.topics[people[0]] != topicWho:
		return s.egoLogOf(people[0])
	case hasOnlyTraits:
		return fmt.Errorf("only one column, %s, holds people, as in one person's log or in the roster of one event: "+
			"add a column that says whom each met, or where", s.quoted(people[0]))
	}
	return nil
}

func (s *survey) egoLogOf(column int) error {
	return fmt.Errorf("it looks like one person's log: only one column, %s, holds people. "+
		"Groups need the contacts among them too: join the logs of several people, with a column that says whose each row is", s.quoted(column))
}

// sightings finds a column of vertices beside one whose name is that of a place, an event or an item.
func (s *survey) sightings() error {
	who, coordinates := s.whoWasSeen(), s.coordinates()
	if who == absent {
		return nil
	}
	places := slices.DeleteFunc(s.labelsOf(topic.isWhere), func(column int) bool {
		isSerial := s.distinct(column) == len(s.records) && len(s.records) > 5 && s.topics[column] != topicItem
		isRegion := coordinates != nil && !s.determines(column, coordinates[0])
		return isSerial || isRegion
	})
	if len(places) == 0 {
		return nil
	}
	// The worst choice is a column that is constant for each vertex. Then places go before events and items, and many before few.
	isFixed := func(column int) float64 { return weigh(1, s.determines(who, column)) }
	place := slices.MinFunc(places, func(a, b int) int {
		return cmp.Or(cmp.Compare(isFixed(a), isFixed(b)), cmp.Compare(s.topics[a], s.topics[b]), s.distinct(b)-s.distinct(a))
	})
	shape := map[topic]string{topicPlace: "sightings at places", topicEvent: "a roster of who was at which event", topicItem: "users and items"}
	return fmt.Errorf("it looks like %s, not contacts: %s", shape[s.topics[place]], s.offerSightings(who, place))
}

// coordinates returns the columns of positions, if there are two or more.
func (s *survey) coordinates() (columns []int) {
	for column := range s.profiles {
		p := &s.profiles[column]
		isNamed := s.topics[column] == topicCoordinate && p.Kind == times.Number
		if (isNamed || s.topics[column] == noTopic && p.IsFraction()) && !slices.Contains(s.likely[:], column) {
			columns = append(columns, column)
		}
	}
	if len(columns) < 2 {
		return nil
	}
	return columns
}

// areCoordinates reports whether two columns are fractions that seldom recur, as labels would.
func (s *survey) areCoordinates(u, v int) bool {
	areNew := func(column int) bool { return s.profiles[column].IsFraction() && 2*s.distinct(column) > len(s.records) }
	return areNew(u) && areNew(v)
}

// positions finds tracks: a column of vertices beside coordinates.
func (s *survey) positions() error {
	coordinates, people := s.coordinates(), s.people()
	if coordinates == nil {
		return nil
	}
	areTracks := len(people) == 1 && s.distinct(people[0]) > 1
	if s.topics[coordinates[0]] == topicCoordinate { // with named coordinates, any column of labels may be what moves
		areTracks = len(people) > 0 || len(s.labelsOf(topic.isWhere)) > 0
	}
	if !areTracks {
		return nil
	}
	return fmt.Errorf("it looks like positions, with coordinates in %s and %s, and so needs --distance",
		s.quoted(coordinates[0]), s.quoted(coordinates[1]))
}
