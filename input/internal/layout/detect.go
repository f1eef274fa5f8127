package layout

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/tplexdb/tplex/input/internal/table"
)

// findColumns decides which columns of a sample hold what.
func (l *Layout) findColumns(s *table.Sample, previous columns) error {
	records := s.Records()
	width := table.UsualWidth(records, l.options.MinWidth())
	profiles := profileColumns(records, max(width, len(l.names)), &l.options.Format)
	l.alignNames(profiles[:width], s.Info().Delimiter != table.Blanks)

	given, missing := l.options.Columns.locate(l.names)
	if missing != "" {
		return fmt.Errorf("--columns names %q, but no header has that name", missing)
	}
	l.assignment = given
	if l.options.Columns.listed {
		return nil
	}
	l.hideFolderRivals(profiles)
	if err := l.detectColumns(records, profiles, previous); err != nil {
		return err
	}
	l.findEmptyColumns(profiles)
	if after := l.columns[roleTime] + 1; l.has(roleDate) && after < len(profiles) && profiles[after].holdsClockSuffix() {
		return errors.New("AM, PM or a zone stands in a column of its own: put each time in one cell, or pass --columns to ignore that column")
	}
	return nil
}

// findEmptyColumns notes the columns that could not be judged, unless their names or the flags rule them out.
func (l *Layout) findEmptyColumns(profiles []profile) {
	if l.options.Columns.roles.complete(l.options.Static) {
		return
	}
	for column, p := range profiles {
		if len(p.counts) == 0 && !p.hidden && !l.uses(column) && topicOf(nameAt(l.names, column)).isWho() {
			l.EmptyColumns = append(l.EmptyColumns, column)
		}
	}
}

// detectColumns fills the roles that --columns leaves open: by the names of the columns, and then by their values.
func (l *Layout) detectColumns(records []*table.Row, profiles []profile, previous columns) error {
	isVGiven := l.has(roleV)
	l.namePositions(profiles)
	err := l.nameColumns(profiles)
	s := newSurvey(l, records, profiles)
	switch {
	case l.shape() != Pairs:
		return cmp.Or(err, s.completeShape(&l.assignment))
	case err != nil && !l.hasVertices(): // another shape is worth more to the user than an error in the names of the times
		return cmp.Or(s.shapeInsteadOf(noColumns), err)
	case !l.hasVertices():
		err = l.guessEndpoints(s, previous)
	case err == nil && !isVGiven:
		err = s.numberedRoster()
	}
	if err == nil && !l.complete(l.options.Static) {
		l.columns, err = s.guess(previous)
	}
	if err != nil {
		return err
	}
	if !isVGiven {
		l.Warnings = append(l.Warnings, s.unreadRecipients(l.columns)...)
	}
	l.Warnings = append(l.Warnings, s.idAsTime(l.columns)...)
	return nil
}

// guessEndpoints finds u and v by their values, unless the table plainly has another shape.
func (l *Layout) guessEndpoints(s *survey, previous columns) error {
	guessed, err := s.guess(previous)
	if shape := s.shapeInsteadOf(guessed); shape != nil {
		if errors.Is(err, table.ErrNoColumns) {
			return noContacts{shape}
		}
		return shape
	}
	if err != nil {
		return err
	}
	l.columns = guessed
	if s.areNamedAsEndpoints(guessed[roleU], guessed[roleV]) {
		return nil
	}
	l.Doubt = s.twoSided(guessed)
	l.Warnings = append(l.Warnings, s.twoNumberings(guessed)...)
	return nil
}
