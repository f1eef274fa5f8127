package layout

import (
	"errors"
	"fmt"
	"slices"

	"github.com/tplexdb/tplex/input/internal/times"
)

const ifBothAreVertices = "If both columns hold vertices, name them as u and v."

// twoSided describes guessed endpoints that share no label, and so would make the graph bipartite.
func (s *survey) twoSided(guessed columns) error {
	who, place := s.whoAndWhere(guessed[roleU], guessed[roleV])
	if s.distinct(guessed[roleU]) == 1 && s.topics[place].isWho() && s.hasSureTime() {
		return s.egoLogOf(guessed[roleV])
	}
	if !s.static && !s.likely.has(roleTime) {
		s.takeTime(guessed)
	}
	if !s.static && !s.hasSureTime() && s.profiles[guessed[roleTime]].holdsIDs() {
		return errors.New("it looks like a table of vertices and their attributes, with one row for each: that is for tplex annotate")
	}
	if slices.Contains(s.likely[:], who) || slices.Contains(s.likely[:], place) {
		return errors.New("no two columns share a label, so no row names two vertices that meet: name the roles of the columns with --columns")
	}
	return fmt.Errorf("%s and %s share no label, so it looks like sightings at places, or users and items: %s\n"+
		"If %s holds the places instead, swap the two roles. %s",
		s.quoted(guessed[roleU]), s.quoted(guessed[roleV]), s.offerSightings(who, place), s.quoted(who), ifBothAreVertices)
}

// whoAndWhere tells which of two columns is more likely to hold the vertices, and which the places or items.
func (s *survey) whoAndWhere(first, second int) (who, where int) {
	coordinates := s.coordinates()
	isLocated := coordinates != nil && s.determines(second, coordinates[0])
	switch {
	case s.topics[first].isWhere():
		return second, first
	case s.topics[first] == topicWho, s.topics[second] == topicPlace, isLocated, s.hasRatings(first, second):
		return first, second
	case s.distinct(first) < s.distinct(second):
		return second, first
	}
	return first, second
}

// hasRatings reports whether the column after two others holds stars, from a half to five. Unlike counts, most are high.
func (s *survey) hasRatings(user, item int) bool {
	if item != user+1 || item+1 == len(s.profiles) || slices.Contains(s.likely[:], item+1) {
		return false
	}
	p := &s.profiles[item+1]
	return p.Kind == times.Number && len(p.counts) >= 3 && slices.Min(p.Numbers) > 0 && slices.Max(p.Numbers) == 5 && p.Median >= 3
}

// ratings finds users and items that have two numberings and stars.
func (s *survey) ratings(guessed columns) error {
	user, item := guessed[roleU], guessed[roleV]
	if !s.hasRatings(user, item) || !s.haveTwoNumberings(user, item) {
		return nil
	}
	return fmt.Errorf("it looks like users and items, with ratings in %s: %s\n%s", s.quoted(item+1), s.offerSightings(user, item), ifBothAreVertices)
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
