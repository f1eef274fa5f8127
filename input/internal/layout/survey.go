package layout

import (
	"maps"
	"slices"
	"strings"

	"github.com/tplexdb/tplex/input/internal/labels"
	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/input/internal/times"
)

// surveyWidth is how many columns of labels are compared with each other.
const surveyWidth = 32

// A survey looks at the names and the values of a table's columns, to tell what they hold.
type survey struct {
	layout   *Layout
	sample   *table.Sample // alone, since a refusal may come after the table is read
	header   []string
	records  []*table.Row
	profiles []profile
	topics   []topic
	static   bool

	given  assignment // the roles that flags give
	named  assignment // those and the roles that usual names give
	likely columns    // the times: those that are named, or else the likeliest
	labels []int      // the other columns that hold text or whole numbers
	free   []int      // the columns that a guess may give an open role
}

func newSurvey(l *Layout, sample *table.Sample, profiles []profile) *survey {
	records := sample.Records()
	s := &survey{
		layout: l, sample: sample.Alone(), header: l.names, records: records, profiles: profiles, static: l.Static,
		given: l.assignment, named: l.assignment, likely: noColumns,
	}
	for column := range profiles {
		s.topics = append(s.topics, topicOf(s.name(column)))
	}
	if !s.static {
		s.findTimes()
	}
	for column := range profiles {
		p := &profiles[column]
		isIndex := p.countsRows() && (len(records) > 5 || s.header != nil && s.name(column) == "")
		holdsLabels := len(p.counts) > 0 && p.Kind < times.Date && !p.IsFraction() && !isIndex && !p.holdsAnswers()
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
		func(column int, p *profile) bool {
			return p.Kind == times.Date && !p.IsDay() || s.isDayBeforeClock(column)
		},
		func(_ int, p *profile) bool { return p.Kind == times.Date },
		func(column int, p *profile) bool { return p.IsPlainlyTime() && s.topics[column] == noTopic },
		func(column int, p *profile) bool {
			return p.Kind == times.Number && (table.HasWord(s.name(column), "year week round tick") || timeRank(s.name(column)) > 0)
		},
		func(column int, p *profile) bool {
			return s.header == nil && column == 0 && p.Kind == times.Number && p.sorted && len(p.counts) > 1
		},
	} {
		if !s.likely.has(roleTime) {
			s.likely[roleTime] = s.first(isTime)
		}
	}
	if !s.likely.has(roleTime) || s.likely[roleTime] >= len(s.profiles) { // a list may be longer than the rows
		return
	}
	if t := s.likely[roleTime]; !s.likely.has(roleDate) && s.isDayBeforeClock(t) {
		s.likely[roleDate], s.likely[roleTime] = t, t+1
	}
	if !s.likely.Lasts() {
		s.likely[roleEnd] = s.first(s.endsTime)
	}
	if !s.likely.Lasts() {
		s.likely[roleDuration] = s.first(func(column int, _ *profile) bool { return s.isDuration(column) })
	}
}

func (s *survey) isDuration(column int) bool {
	return s.distinct(column) > 0 && s.profiles[column].Kind != times.Date && table.HasWord(s.name(column), "duration dwell")
}

// isDayBeforeClock reports whether a column holds days, and the next one times of day.
func (s *survey) isDayBeforeClock(column int) bool {
	return s.profiles[column].IsDay() && column+1 < len(s.profiles) && s.profiles[column+1].Kind == times.TimeOfDay
}

// hasSureTime reports whether a name or the values leave no doubt which column holds the times.
func (s *survey) hasSureTime() bool {
	return s.named.has(roleTime) || s.likely.has(roleTime) && s.profiles[s.likely[roleTime]].IsPlainlyTime()
}

// endsTime reports whether a column is named as an end, and holds what the likely time holds.
func (s *survey) endsTime(column int, end *profile) bool {
	if s.likely.lacks(roleTime) {
		return false
	}
	start := &s.profiles[s.likely[roleTime]]
	return s.isNamedAsEnd(column) && end.mayEnd(start, &s.layout.options.Format) && (end.Kind != start.Kind || end.IsDay() == start.IsDay())
}

func (s *survey) isNamedAsEnd(column int) bool {
	return s.topics[column] == noTopic && table.HasWord(s.name(column), endWords+" "+leaveWords)
}

// labelsOf returns the columns of labels whose topics pass a test.
func (s *survey) labelsOf(test func(topic) bool) []int {
	return slices.DeleteFunc(slices.Clone(s.labels), func(column int) bool { return !test(s.topics[column]) })
}

func (s *survey) distinct(column int) int { return len(s.profiles[column].counts) }

// fixes reports a functional dependency: rows with the same cells in some key columns agree in another.
func (s *survey) fixes(key []int, other int) bool {
	values := map[string]string{}
	for _, r := range s.records {
		if r.Cell(other) == "" {
			continue
		}
		cells := cellsOf(r, key)
		if before, seen := values[cells]; seen && before != r.Cell(other) {
			return false
		}
		values[cells] = r.Cell(other)
	}
	return true
}

func cellsOf(r *table.Row, columns []int) (joined string) {
	for _, column := range columns {
		joined += r.Cell(column) + "\x00"
	}
	return joined
}

// determines reports whether one column fixes another, although most of its cells recur.
func (s *survey) determines(key, other int) bool {
	return 2*s.distinct(key) <= len(s.records) && s.fixes([]int{key}, other)
}

// holdsLists reports whether the cells of a column list several labels.
func (s *survey) holdsLists(column int) bool {
	topic, cells := s.topics[column], slices.Collect(maps.Keys(s.profiles[column].counts))
	return topic.isWho() && !s.holdsObjects(column) && labels.AreLists(cells, topic == topicWho)
}

// holdsObjects reports whether the first cell of a column is an object of JSON, or a list of them.
func (s *survey) holdsObjects(column int) bool {
	first := slices.IndexFunc(s.records, func(r *table.Row) bool { return r.Cell(column) != "" })
	return first >= 0 && slices.Contains(s.records[first].Nested, column) && strings.HasPrefix(strings.TrimLeft(s.records[first].Cell(column), "[ "), "{")
}

// isRoster reports whether a column is named as those who attend something, and lists them.
func (s *survey) isRoster(column int) bool {
	return table.HasWord(s.name(column), "attendees participants invitees members authors guests teilnehmer") && s.holdsLists(column)
}

// people returns the columns that may hold vertices, the likeliest first. It leaves out those that
// only say more about that one, such as a name beside an id.
func (s *survey) people() []int {
	people := slices.DeleteFunc(s.labelsOf(topic.isWho), func(column int) bool {
		return s.named.uses(column) && column != s.named.columns[roleU] || s.holdsEvents(column) || s.holdsObjects(column)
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
		isConstant := s.distinct(column) == 1 && rank(column) > rank(who)
		return column != who && (isConstant || s.determines(who, column) || s.determines(column, who) && s.topics[column] == topicWho || isSerial)
	})
}

// whoWasSeen returns the column of vertices, or absent unless one is likelier than all others.
func (s *survey) whoWasSeen() int {
	people := s.people()
	if track := namedTrack(s.header); track != absent && s.distinct(track) > 0 {
		return track
	}
	if free := slices.DeleteFunc(slices.Clone(s.labels), s.named.uses); len(people) == 0 && len(free) == 1 && s.named.shape() != Pairs {
		return free[0]
	}
	if len(people) == 0 || len(people) > 1 && s.topics[people[0]] == s.topics[people[1]] {
		return absent
	}
	return people[0]
}
