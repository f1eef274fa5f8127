package layout

import (
	"errors"
	"fmt"

	"github.com/tplexdb/tplex/input/internal/table"
)

// findColumns decides which columns of a sample hold what. It returns the survey that it went by.
func (l *Layout) findColumns(sample *table.Sample, previous columns) (*survey, error) {
	records := sample.Records()
	width := table.UsualWidth(records, l.options.MinWidth())
	profiles := profileColumns(records, max(width, len(l.names)), &l.options.Format)
	l.alignNames(profiles[:width], sample.Info().Delimiter != table.Blanks)

	given, missing := l.options.Columns.locate(l.names)
	l.assignment = given
	if missing != "" {
		l.assignment = noRoles
		return nil, fmt.Errorf("--columns names %q, but no header has that name%s", missing, newSurvey(l, sample, profiles).listColumns())
	}
	if sample.Info().NotSquare && l.shape() == Pairs {
		l.Warnings = append(l.Warnings, "the matrix is not square, and row 1 was taken for column 1: to pair the rows that share a column, pass --columns u,place --static")
	}
	if l.options.Columns.listed {
		return newSurvey(l, sample, profiles), nil
	}
	l.hideFolderRivals(profiles)
	l.namePositions()
	err := l.nameColumns(profiles)
	s := newSurvey(l, sample, profiles)
	s.given = given
	if err == nil {
		err = l.detectColumns(s, previous)
	}
	if err != nil {
		return nil, s.refuse(err)
	}
	l.findEmptyColumns(profiles)
	if after := l.columns[roleTime] + 1; l.has(roleDate) && after < len(profiles) && profiles[after].holdsClockSuffix() {
		return nil, sample.Show(errors.New("AM, PM or a zone stands in a column of its own: put each time in one cell, or pass --columns to ignore that column"), l.names)
	}
	return s, nil
}

// findEmptyColumns notes the columns that could not be judged, unless their names or the flags rule them out.
func (l *Layout) findEmptyColumns(profiles []profile) {
	if l.options.Columns.roles.complete(l.Static) {
		return
	}
	for column, p := range profiles {
		if len(p.counts) == 0 && !p.hidden && !l.uses(column) && topicOf(nameAt(l.names, column)).isWho() {
			l.EmptyColumns = append(l.EmptyColumns, column)
		}
	}
}

// detectColumns fills by their values the roles that --columns and the usual names leave open.
func (l *Layout) detectColumns(s *survey, previous columns) (err error) {
	if l.shape() != Pairs {
		return s.completeShape(&l.assignment)
	}
	if members := s.groupColumns(); members != nil && !s.given.has(roleV) {
		return fmt.Errorf("%d columns hold the same labels, and so more than a pair", len(members))
	}
	if l.complete(l.Static) {
		return nil
	}
	guessed, err := s.guess(previous)
	if err == nil {
		err = s.objection(guessed)
	}
	if err != nil {
		return err
	}
	if u, v := guessed[roleU], guessed[roleV]; !l.hasVertices() && !s.areNamedAsEndpoints(u, v) {
		l.Doubt = func() error { return s.refuse(s.twoSided(u, v)) }
		if s.haveTwoNumberings(u, v) {
			l.Warnings = append(l.Warnings, s.twoNumberings(u, v)+": if so, give the second the role place in --columns")
		}
	}
	if t := guessed[roleTime]; t != absent && !l.has(roleTime) && s.topics[t] == topicID && !s.profiles[t].IsPlainlyTime() {
		l.Warnings = append(l.Warnings, fmt.Sprintf("took %s for the time: if the rows have none, pass --static", s.quoted(t)))
	}
	l.columns = guessed
	return nil
}

// objection returns what speaks against a guess. Any table with a time and two more columns can be read as an edge list,
// and the result then looks like an answer. So endpoints that do not plainly share labels need names that allow for it.
func (s *survey) objection(guessed columns) error {
	u, v := guessed[roleU], guessed[roleV]
	isPlain := s.arePlainlyEndpoints(u, v) || s.mayBeEndpoints(u, v) && !s.areCoordinates(u, v)
	intervals := s.first(func(column int, p *profile) bool { return column != u && column != v && p.holdsIntervals() })
	list := s.first(func(column int, _ *profile) bool {
		if column == u || column == v {
			return s.isRoster(column) || !isPlain && s.holdsLists(column)
		}
		return !isPlain && s.isRoster(column)
	})
	switch {
	case intervals != absent && !s.static && !s.hasSureTime():
		return fmt.Errorf("%s holds intervals: write each in a row of its own, with its start and its end in two columns", s.quoted(intervals))
	case s.isRagged():
		return errors.New("its lines differ in their number of words, as those of a transcript or of a list of groups do")
	case s.named.hasVertices(), s.areNamedAsEndpoints(u, v):
		return nil
	case list != absent:
		return fmt.Errorf("%s holds lists, whose members may all have met", s.quoted(list))
	case s.haveTwoNumberings(u, v) && s.hasRatings(v):
		return errors.New(s.twoNumberings(u, v))
	case !isPlain && (s.areNamedOtherwise(u, v) || s.mayBePositions(guessed)):
		return errNoPair
	}
	return nil
}

var errNoPair = errors.New("found no two columns of vertices that meet")

// twoSided describes guessed endpoints that share no label, and so would make the graph bipartite.
func (s *survey) twoSided(u, v int) error {
	if !s.static && !s.hasSureTime() && s.distinct(0) == len(s.records) && len(s.records) >= 20 && s.distinct(u)*s.distinct(v) < len(s.records) {
		return errors.New("each row has a label of its own, as in a table of vertices and their attributes: that is for tplex annotate")
	}
	return fmt.Errorf("%s and %s share no label, and so may be no two vertices that meet", s.quoted(u), s.quoted(v))
}

func (s *survey) twoNumberings(u, v int) string {
	return fmt.Sprintf("%s and %s may number two kinds of thing, such as users and items, so that user 1 would be item 1", s.quoted(u), s.quoted(v))
}

// completeShape fills the roles of groups, sightings or positions that are still open, where only one column fits.
func (s *survey) completeShape(a *assignment) error {
	if !s.static && !a.has(roleTime) {
		if !s.likely.has(roleTime) {
			return errors.New("found no column of times")
		}
		a.columns[roleDate], a.columns[roleTime] = s.likely[roleDate], s.likely[roleTime]
	}
	if a.hasVertices() {
		return nil
	}
	if a.columns[roleU] = s.whoWasSeen(); !a.has(roleU) {
		return errors.New("the values do not show who was seen")
	}
	return nil
}
