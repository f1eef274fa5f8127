package layout

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/input/internal/times"
)

// Users paste the flags that a refusal offers. So it offers some only if the names of the columns leave one reading, and
// a trial on the first rows finds nothing against it. Otherwise it shows the columns and the roles that each may have.

// rivals are two columns that fit one role equally well.
type rivals [2]int

func (rivals) Error() string { return "two columns could mean the same" }

// explain returns the cause to tell the user. A choice among columns matters little while no two of them hold vertices.
func (s *survey) explain(cause error) error {
	var r rivals
	switch {
	case !errors.As(cause, &r):
		return cause
	case s.named.shape() == Pairs && !s.named.hasVertices() && s.hasSureTime() && !slices.ContainsFunc(s.labels, s.isEndpoint):
		return errNoPair
	case s.profiles[r[0]].precedes(&s.profiles[r[1]]) && (s.hasSureTime() || s.header == nil):
		return fmt.Errorf("%s and %s may be a start and an end, or two times to choose from", s.quoted(r[0]), s.quoted(r[1]))
	}
	return fmt.Errorf("%s and %s could mean the same", s.quoted(r[0]), s.quoted(r[1]))
}

// refuse returns the error for a table whose roles are in doubt for some cause.
func (s *survey) refuse(cause error) (err error) {
	way, isOffer := s.offer()
	if !isOffer {
		way = s.listColumns() + s.listForms()
	}
	switch people := s.people(); {
	case s.isRagged() && !s.hasSureTime():
		err = s.sample.Show(errors.New("it looks like a transcript, not a table: write each message as a row, with its time and its author in columns of their own"), nil)
	case len(s.records) == 1 && !s.hasSureTime() && strings.Contains(strings.ReplaceAll(s.records[0].Text(), " ", ""), `":[{"`):
		err = errors.New("it is one object of JSON with the rows inside: take out their array, as in jq .NAME FILE | tplex ingest DB -" + s.listColumns())
	case s.header == nil, s.named.shape() != Pairs, s.named.hasVertices(), len(people) != 1, s.holdsLists(people[0]), s.isEndpoint(people[0]):
		err = fmt.Errorf("%w%s", s.explain(cause), way)
	case s.topics[people[0]] == topicPeer:
		err = fmt.Errorf("only one column, %s, holds people, as in one person's log. Groups need the contacts among them too: "+
			"join the logs of several people, with a column that says whose each row is%s", s.quoted(people[0]), s.listColumns())
	default:
		err = fmt.Errorf("only one column, %s, holds people%s", s.quoted(s.whoWasSeen()), way)
	}
	if errors.Is(cause, table.ErrNoColumns) {
		return noContacts{err}
	}
	return err
}

// isRagged reports whether lines without a header have so many different numbers of words that none is the usual one.
func (s *survey) isRagged() bool {
	rows, most := map[int]int{}, 0
	for _, r := range s.records {
		width := len(r.Cells)
		if remark := slices.IndexFunc(r.Cells, func(cell string) bool { return strings.HasPrefix(cell, "#") }); remark >= 0 {
			width = remark
		}
		rows[width]++
		most = max(most, rows[width])
	}
	return s.header == nil && s.sample.Info().Delimiter == table.Blanks && len(rows) > 2 && 3*most < 2*len(s.records)
}

// listColumns returns a line for each column, with some of its values and the roles that it may have.
func (s *survey) listColumns() string {
	const mostColumns, mostValues, longest = 40, 3, 32
	var lines strings.Builder
	w := tabwriter.NewWriter(&lines, 0, 0, 2, ' ', 0)
	fmt.Fprint(w, "\n  column\tmay be\tsuch as")
	for column, p := range s.profiles[:min(len(s.profiles), mostColumns)] {
		var values []string
		for _, cell := range p.cells {
			if len(values) == mostValues {
				break
			}
			if cell = shortened(cell, longest); cell != "" && !slices.Contains(values, cell) {
				values = append(values, cell)
			}
		}
		fmt.Fprintf(w, "\n  %s\t%s\t%s", shortened(columnName(s.header, column), 3*longest), strings.Join(s.rolesOf(column), ", "), strings.Join(values, " | "))
	}
	w.Flush()
	if more := len(s.profiles) - mostColumns; more > 0 {
		lines.WriteString("\n  and " + table.Plural(int64(more), "more column"))
	}
	return lines.String()
}

func shortened(text string, most int) string {
	runes := []rune(strings.ReplaceAll(table.Excerpt(text), "\t", " "))
	if len(runes) > most {
		return string(runes[:most]) + "…"
	}
	return string(runes)
}

// rolesOf returns the roles that a column may have, as far as its name and its values show.
func (s *survey) rolesOf(column int) (roles []string) {
	p, topic := &s.profiles[column], s.topics[column]
	add := func(applies bool, some ...role) {
		for _, r := range some {
			if applies && !slices.Contains(roles, roleNames[r]) {
				roles = append(roles, roleNames[r])
			}
		}
	}
	coordinates, hasCoordinates := s.coordinates()
	isEvent := s.holdsEvents(column)
	isConstant := len(p.counts) == 1 && len(s.records) > 1 && s.header != nil && topic != topicWho && !topic.isWhere()
	isLabel := slices.Contains(s.labels, column) && !isEvent && !isConstant && !s.holdsObjects(column)
	isEnd := s.isNamedAsEnd(column)
	isNumber := p.Kind == times.Number && len(p.counts) > 1 && topic == noTopic
	isTime := p.IsPlainlyTime() || p.Kind == times.TimeOfDay && !s.isDuration(column) || isNumber && !s.hasSureTime()
	add(s.isDayBeforeClock(column) && !isEnd, roleDate)
	add(s.isDayBeforeClock(column) && isEnd, roleEndDate)
	add(isTime && roles == nil && !isEnd, roleTime)
	add(isTime && !s.isDayBeforeClock(column) && (isEnd || column > 0 && s.profiles[column-1].precedes(p)), roleEnd)
	add(isEvent, roleEvent)
	add(isLabel && topic.isWho() && !s.holdsLists(column), roleU)
	add(isLabel && topic.isWho() && (len(s.people()) > 1 || s.holdsLists(column)), roleV, roleMembers)
	add(isLabel && s.isEndpoint(column), roleU, roleV)
	add(isLabel && (topic.isWhere() || topic == noTopic) && !s.holdsLists(column), rolePlace)
	mayBeCoordinate := !hasCoordinates && (topic == noTopic || topic == topicCoordinate) && p.IsFraction() && !p.IsPlainlyTime()
	add(mayBeCoordinate, roleX, roleY)
	add(mayBeCoordinate && topic == topicCoordinate, roleLon, roleLat)
	for r := range roleCount {
		add(coordinates.columns[r] == column || s.likely[r] == column || s.named.columns[r] == column, r)
	}
	return roles
}

// listForms returns the forms of --columns for which the table has the columns.
func (s *survey) listForms() string {
	var roles, notes []string
	for column := range min(len(s.profiles), surveyWidth) {
		roles = append(roles, s.rolesOf(column)...)
		if keys := table.ObjectKeys(strings.TrimLeft(s.records[0].Cell(column), "[ ")); s.holdsObjects(column) && keys != nil && s.header != nil {
			notes = append(notes, fmt.Sprintf("Inside %s, --columns can name %s. The keys of an object may be v.",
				s.quoted(column), table.Excerpt(s.name(column)+"."+strings.Join(keys, ", "+s.name(column)+"."))))
		}
	}
	has := func(r role) bool { return slices.Contains(roles, roleNames[r]) }
	lines := "\nGive the columns their roles, as in --columns ROLE=NAME,ROLE=NAME. Beside its time, a row needs"
	if s.header == nil {
		lines = "\nList a role or _ for each column, as in --columns ROLE,_,ROLE. Beside its time, a row needs"
	}
	for _, form := range []struct {
		fits bool
		text string
	}{
		{true, "u and v            if u meets each v"},
		{has(roleMembers), "members            if all meet each other; it may take several columns, and a last members... the rest of the row"},
		{has(rolePlace), "u and place        if those meet who are at one place at once; both may take several columns"},
		{has(roleU), "u and --place      likewise, if all were at one place (one), or each file or folder is one (file, folder)"},
		{has(roleX) || has(roleLon), "u and coordinates  if those meet who are within --distance: x and y, or lon and lat"},
	} {
		if form.fits {
			lines += "\n  " + form.text
		}
	}
	if !s.static && !s.hasSureTime() {
		notes = append(notes, "If the rows have no times, pass --static. Unusual dates need --time-format.")
	}
	if len(s.profiles) < s.layout.options.MinWidth()-1 {
		notes = append(notes, "If the rows have more columns than these, pass --delimiter.")
	}
	return strings.Join(append([]string{lines}, notes...), "\n")
}
