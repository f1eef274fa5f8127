package layout

import (
	"errors"
	"slices"
	"strings"

	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/input/internal/times"
)

// surveyWidth is how many columns of labels are compared with each other.
const surveyWidth = 32

// A survey looks at the names and the values of a table's columns, to tell what they hold.
type survey struct {
	header   []string
	records  []*table.Row
	profiles []profile
	topics   []topic
	static   bool

	named  assignment // the roles that flags and usual names give
	likely columns    // the times: those that are named, or else the likeliest
	labels []int      // the other columns that hold text or whole numbers
	free   []int      // the columns that a guess may give an open role
}

func newSurvey(l *Layout, records []*table.Row, profiles []profile) *survey {
	s := &survey{header: l.names, records: records, profiles: profiles, static: l.options.Static, named: l.assignment, likely: noColumns}
	for column := range profiles {
		s.topics = append(s.topics, topicOf(s.name(column)))
	}
	if !s.static {
		s.findTimes()
	}
	for column := range profiles {
		p := &profiles[column]
		isIndex := p.countsRows() && (len(records) > 5 || s.header != nil && s.name(column) == "")
		holdsLabels := len(p.counts) > 0 && p.Kind < times.Date && !p.IsFraction() && !isIndex
		if holdsLabels && !slices.Contains(s.likely[:], column) && len(s.labels) < surveyWidth {
			s.labels = append(s.labels, column)
		}
	}
	return s
}

func (s *survey) name(column int) string { return nameAt(s.header, column) }

// quoted returns a column's name for a message.
func (s *survey) quoted(column int) string {
	if s.name(column) == "" {
		return columnName(nil, column)
	}
	return `"` + table.Excerpt(s.name(column)) + `"`
}

// first returns the first column that has no role and passes a test, or absent.
func (s *survey) first(test func(column int, p *profile) bool) int {
	for column := range s.profiles {
		if !s.named.uses(column) && !slices.Contains(s.likely[:], column) && test(column, &s.profiles[column]) {
			return column
		}
	}
	return absent
}

// findTimes looks for a start, and for an end or a duration, where the usual names have not shown them.
func (s *survey) findTimes() {
	for _, r := range timeRoles {
		s.likely[r] = s.named.columns[r]
	}
	for _, isTime := range []func(int, *profile) bool{
		func(_ int, p *profile) bool { return p.Kind == times.Date },
		func(column int, p *profile) bool { return p.IsPlainlyTime() && s.topics[column] == noTopic },
		func(column int, p *profile) bool {
			return p.Kind == times.Number && (table.HasWord(s.name(column), "year week round tick") || timeRank(s.name(column)) > 0)
		},
		func(column int, p *profile) bool {
			return s.header == nil && column == 0 && p.Kind == times.Number && p.sorted
		},
	} {
		if !s.likely.has(roleTime) {
			s.likely[roleTime] = s.first(isTime)
		}
	}
	if !s.likely.has(roleTime) {
		return
	}
	if t := s.likely[roleTime]; !s.likely.has(roleDate) && s.isDayBeforeClock(t) {
		s.likely[roleDate], s.likely[roleTime] = t, t+1
	}
	if !s.likely.Lasts() {
		s.likely[roleEnd] = s.first(s.endsTime)
	}
	if !s.likely.Lasts() {
		s.likely[roleDuration] = s.first(func(column int, p *profile) bool {
			return p.Kind == times.Number && table.HasWord(s.name(column), "duration dwell")
		})
	}
}

// isDayBeforeClock reports whether a column holds days, and the next one times of day.
func (s *survey) isDayBeforeClock(column int) bool {
	return s.profiles[column].IsDay() && column+1 < len(s.profiles) && s.profiles[column+1].Kind == times.TimeOfDay
}

// hasSureTime reports whether a name or the values leave no doubt which column holds the times.
func (s *survey) hasSureTime() bool {
	return s.named.has(roleTime) || s.likely.has(roleTime) && s.profiles[s.likely[roleTime]].IsPlainlyTime()
}

// takeTime makes the time of a guess the likely one.
func (s *survey) takeTime(guessed columns) {
	s.likely[roleDate], s.likely[roleTime] = guessed[roleDate], guessed[roleTime]
	s.labels = slices.DeleteFunc(s.labels, func(column int) bool { return column == guessed[roleTime] })
}

// endsTime reports whether a column looks like the end of what starts at the likely time.
func (s *survey) endsTime(column int, end *profile) bool {
	start := &s.profiles[s.likely[roleTime]]
	if end.Kind != start.Kind || end.IsDay() != start.IsDay() {
		return false
	}
	const leaveWords = endWords + " out exit leave left depart departure disconnect disconnected checkout logout last"
	if table.HasWord(s.name(column), leaveWords) && s.topics[column] == noTopic {
		return true
	}
	return column == s.likely[roleTime]+1 && start.IsPlainlyTime() && end.IsPlainlyTime() && start.precedes(end) && agreement(start, end) < 1
}

// labelsOf returns the columns of labels whose topics pass a test.
func (s *survey) labelsOf(test func(topic) bool) []int {
	return slices.DeleteFunc(slices.Clone(s.labels), func(column int) bool { return !test(s.topics[column]) })
}

func (s *survey) distinct(column int) int { return len(s.profiles[column].counts) }

// determines reports a functional dependency: rows with the same key agree in the other column, and most keys recur.
func (s *survey) determines(key, other int) bool {
	values := map[string]string{}
	for _, r := range s.records {
		if before, seen := values[r.Cell(key)]; seen && before != r.Cell(other) {
			return false
		}
		values[r.Cell(key)] = r.Cell(other)
	}
	return 2*len(values) <= len(s.records)
}

// mostlyOf reports whether most cells of a column are among some words.
func (s *survey) mostlyOf(column int, words string) bool {
	fitting, all := 0, 0
	for cell, count := range s.profiles[column].counts {
		all += count
		if table.IsOneOf(strings.ToLower(cell), words) {
			fitting += count
		}
	}
	return 2*fitting > all
}

// people returns the columns that may hold vertices, the likeliest first. It leaves out those that
// only say more about that one, such as a name beside an id.
func (s *survey) people() []int {
	people := slices.DeleteFunc(s.labelsOf(topic.isWho), func(column int) bool {
		return s.named.uses(column) && column != s.named.columns[roleU] || s.mostlyOf(column, callWords)
	})
	if len(people) == 0 {
		return nil
	}
	rank := func(column int) int {
		return slices.Index([]topic{topicWho, topicPeer, topicID, noTopic}, s.topics[column])
	}
	slices.SortStableFunc(people, func(a, b int) int { return rank(a) - rank(b) })
	who := people[0]
	return slices.DeleteFunc(people, func(column int) bool {
		isSerial := s.topics[column] != topicWho && s.distinct(column) == len(s.records) && s.distinct(who) < len(s.records)
		return column != who && (s.determines(who, column) || s.determines(column, who) && s.topics[column] == topicWho || isSerial)
	})
}

// whoWasSeen returns the column of vertices, or absent unless one is likelier than all others.
func (s *survey) whoWasSeen() int {
	people := s.people()
	if len(people) == 0 || len(people) > 1 && s.topics[people[0]] == s.topics[people[1]] {
		return absent
	}
	return people[0]
}

// completeShape fills the roles of groups or sightings that are still open, where only one column fits.
func (s *survey) completeShape(a *assignment) error {
	if !s.static && !a.has(roleTime) {
		if !s.likely.has(roleTime) {
			return errors.New("found no column of times: name it, as in --columns time=NAME, or pass --static if there is none")
		}
		a.columns[roleDate], a.columns[roleTime] = s.likely[roleDate], s.likely[roleTime]
	}
	if a.hasVertices() {
		return nil
	}
	if a.columns[roleU] = s.whoWasSeen(); !a.has(roleU) {
		return errors.New("the values do not show who was seen: name that column too, as in --columns u=NAME,place=NAME")
	}
	return nil
}
