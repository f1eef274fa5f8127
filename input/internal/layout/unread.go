package layout

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/input/internal/times"
)

// unreadWarnings names each column that has no role in a reading, but could change what its rows mean.
// A column that the user skips with _, or names in --keep, has been seen to.
func (s *survey) unreadWarnings(a assignment) (warnings []string) {
	if a.last() >= len(s.profiles) { // then the rows are too short, which reading them will say
		return nil
	}
	flag := &s.layout.options.Columns
	for column := range s.profiles {
		isListed := flag.listed && (column < len(flag.items) || a.takesRest)
		if isListed || a.uses(column) || s.distinct(column) == 0 || s.layout.isKept(column) || s.holdsObjects(column) {
			continue
		}
		meaning, r := s.meaningOf(column, &a)
		advice := "if so, give it a role in --columns, and if not, the role _"
		switch {
		case meaning == "":
			continue
		case r == roleUnused:
			advice = "leave them out with --keep"
		case r != roleCount:
			with := a.with(r, column)
			advice = "if so, pass " + with.asFlag(s.header)
		}
		warnings = append(warnings, fmt.Sprintf("%s was not read, but may %s: %s", s.quoted(column), meaning, advice))
	}
	return warnings
}

// unread returns the names of the columns that have values, but neither a role nor a condition in --keep.
func (s *survey) unread(a assignment) (names []string) {
	for column, name := range s.header {
		if !a.uses(column) && s.distinct(column) > 0 && !s.layout.isKept(column) && name != "" && (!a.takesRest || column < a.last()) {
			names = append(names, table.Excerpt(name))
		}
	}
	return names
}

// meaningOf returns what an unread column may do, if anything, and the role that it would then have.
// That is roleCount if there is a choice, and roleUnused for a column that --keep should name.
func (s *survey) meaningOf(column int, a *assignment) (string, role) {
	shape, topic := a.shape(), s.topics[column]
	holdsPeople := topic == topicWho && s.profiles[column].Kind == times.Text
	switch {
	case s.isRivalTime(column, a):
		return "hold the time or the end", roleCount
	case shape != Pairs && s.marksAbsence(column):
		return "mark absences or outliers", roleUnused
	case !a.Lasts() && !s.static && s.isDuration(column):
		return "say how long each row lasts", roleDuration
	case !a.Lasts() && !s.static && shape != Positions && s.switches(column, a):
		return "say when spells start and end", roleEvent
	case !slices.Contains(s.labels, column):
	case s.isPartOfName(column, a):
		return "be a part of each name", roleU
	case shape == Sightings && s.isPartOfPlace(column, a):
		return "be a part of each place", rolePlace
	case shape == Pairs && (table.HasWord(s.name(column), "cc bcc") || s.isRoster(column)), shape == Groups && holdsPeople:
		return "hold more vertices", a.others()[0]
	case shape == Pairs && s.holdsThirdVertex(column, a):
		return "hold a third vertex", roleCount
	case shape == Pairs && topic == topicWho && s.given.lacks(roleU) && topicOf(s.name(a.columns[roleU])) == topicPlace:
		return "hold the vertices, and u their places", roleCount
	}
	return "", roleUnused
}

// isRivalTime reports whether a column may be the end of the times that are read, or a part of them, or the better time.
func (s *survey) isRivalTime(column int, a *assignment) bool {
	p, name := &s.profiles[column], s.name(column)
	isNamed := p.Kind == times.Number && s.topics[column] == noTopic && table.HasWord(name, "time timestamp")
	isTime := isNamed || p.IsPlainlyTime() || p.Kind == times.TimeOfDay && !s.isDuration(column) || s.endsTime(column, p)
	if s.static || a.lacks(roleTime) {
		return isTime && !s.static
	}
	read := &s.profiles[a.columns[roleTime]]
	switch {
	case isTime && s.isNamedAsEnd(column) && !a.Lasts():
		return true
	case len(p.counts) == 1 && len(s.records) > 1:
		return false
	case table.IsOneOf(strings.ToLower(name), "hour minute") && !isTime:
		return read.IsDay()
	case !isTime:
		return table.IsOneOf(strings.ToLower(name), "year month week day") && !read.IsPlainlyTime() && !read.sorted
	case p.Kind == times.TimeOfDay:
		return read.IsDay() || read.Kind == times.TimeOfDay && timeRank(name) >= timeRank(s.name(a.columns[roleTime]))
	case p.Kind == times.Number && s.topics[column] != noTopic: // an id or a size, as large as Unix time
		return false
	}
	repeats := func(r role) bool {
		// Only their names tell the times of another zone from the ends of spells that are all equally long.
		zoned := table.HasWord(name+" "+s.name(a.columns[r]), zoneWords)
		return a.has(r) && p.repeats(&s.profiles[a.columns[r]], zoned)
	}
	return !slices.ContainsFunc(timeRoles, repeats)
}

// holdsEvents reports whether most cells of a column are words for a start or an end, and both occur.
func (s *survey) holdsEvents(column int) bool {
	const most = 8 // kinds of event
	if s.distinct(column) > most || s.profiles[column].Kind != times.Text {
		return false
	}
	cells := map[Event]int{}
	for cell, count := range s.profiles[column].counts {
		cells[s.layout.options.Events.of(cell)] += count
	}
	return min(cells[On], cells[Off]) > 0 && cells[On]+cells[Off] > cells[NoEvent]
}

// switches reports whether a column alternates between two values for each pair, or for each vertex at each place.
// Words such as joined and left need less evidence than others.
func (s *survey) switches(column int, a *assignment) bool {
	hasWords := s.holdsEvents(column)
	if !hasWords && s.distinct(column) != 2 {
		return false
	}
	key := slices.Concat(a.of(roleU), a.of(a.others()[0]))
	latest, firsts := map[string]string{}, map[string]bool{}
	var changes, repeats, firstEnds int
	for _, r := range s.records {
		if a.shape() == Pairs && r.Cell(key[0]) > r.Cell(key[1]) { // a pair has no direction
			key[0], key[1] = key[1], key[0]
		}
		subject, cell := cellsOf(r, key), r.Cell(column)
		switch before, seen := latest[subject]; {
		case !seen:
			firsts[cell] = true
			if s.layout.options.Events.of(cell) == Off {
				firstEnds++
			}
		case before == cell:
			repeats++
		default:
			changes++
		}
		latest[subject] = cell
	}
	if hasWords {
		// The direction of a call is in or out too, but then as many pairs begin with one word as with the other.
		return changes > 3*repeats && changes >= 2*firstEnds || a.shape() == Sightings
	}
	return changes > 10*repeats && (changes >= 20 || changes >= 2 && len(firsts) == 1 && 2*changes > len(latest))
}

// holdsThirdVertex reports whether most labels of a column are those of endpoints, but never of those in its own row.
func (s *survey) holdsThirdVertex(column int, a *assignment) bool {
	p, u, v := &s.profiles[column], &s.profiles[a.columns[roleU]], &s.profiles[a.columns[roleV]]
	known := 0
	for cell := range p.counts {
		known += min(1, u.counts[cell]+v.counts[cell])
	}
	isByChance := p.Kind == times.Number && chanceAgreements(p, u)+chanceAgreements(p, v) < 4
	return 2*known > len(p.counts) && agreement(p, u)+agreement(p, v) == 0 && !isByChance
}

// marksAbsence reports whether a column says of some rows that they do not count, as in a roster or in Movebank's "visible".
func (s *survey) marksAbsence(column int) bool {
	isAbsent := func(cell string) bool { return table.IsOneOf(strings.ToLower(cell), absentWords) }
	return table.HasWord(s.name(column), "status present attended attendance response visible") && slices.ContainsFunc(s.profiles[column].cells, isAbsent)
}

// The words in the names of columns that hold a part of a person's name, or all of it.
const (
	partWords = "first last given family firstname lastname forename surname vorname nachname prénom apellido"
	nameWords = partWords + " name nom nombre"
)

// isPartOfName reports whether a column is named like u but for first and last, or tells apart those who have one name.
func (s *survey) isPartOfName(column int, a *assignment) bool {
	name, ofU := s.name(column), s.name(a.columns[roleU])
	if !s.topics[column].isWho() || !table.HasWord(ofU, nameWords) {
		return false
	}
	return table.HasWord(name, partWords) && table.HasWord(ofU, partWords) ||
		a.shape() != Pairs && table.HasWord(name, nameWords+" email") && !s.fixes(a.of(roleU), column)
}

// isPartOfPlace reports whether a column varies within what is read as one place, and is named as a place or stands beside it.
// One that draws on the same labels, such as the ward before a move, is another place and no part.
func (s *survey) isPartOfPlace(column int, a *assignment) bool {
	mayBePlace := s.topics[column] == topicPlace
	for _, place := range a.of(rolePlace) {
		if shared, _ := overlap(&s.profiles[place], &s.profiles[column]); shared > 0 && s.profiles[place].Kind == times.Text {
			return false
		}
		isBeside := s.header != nil && (column == place-1 || column == place+1)
		mayBePlace = mayBePlace || isBeside && s.topics[column] == noTopic && !s.holdsEvents(column) && !s.fixes([]int{column}, a.columns[roleU])
	}
	return mayBePlace && !s.fixes(a.of(rolePlace), column)
}
