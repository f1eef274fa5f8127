package output

import (
	"cmp"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/mattn/go-runewidth"

	"github.com/tplexdb/tplex/db"
)

// A Summary shows gatherings to a person: when the contacts began and ended, and who came.
type Summary struct {
	Clock      Clock
	Width      int
	Show       []string // attributes, which follow each label
	Attributes db.Attributes
	Sought     []string // the people whom the user asked about
}

// namedVisitors is how many of a gathering's visitors are named. The others are counted.
const namedVisitors = 20

// Write writes each gathering as soon as it comes.
func (s Summary) Write(w io.Writer, gatherings iter.Seq2[db.Gathering, error]) error {
	preface := "Who was in a group, and when, is exact. The cut into gatherings is a heuristic.\n"
	for g, err := range gatherings {
		if err != nil {
			return err
		}
		text := preface + "\n" + s.heading(g) + s.people("member", len(g.Members), s.names(g.Members))
		if len(g.Visitors) > 0 {
			text += s.people("visitor", len(g.Visitors), s.visitors(g))
		}
		if _, err := io.WriteString(w, text); err != nil {
			return err
		}
		preface = ""
	}
	return nil
}

func (s Summary) heading(g db.Gathering) string {
	if g.Observed == nil {
		return fmt.Sprintf("no contacts from %s to %s  id %s\n", s.Clock.FormatTime(g.Start), s.Clock.FormatTime(g.End), g.ID())
	}
	first, last := s.Clock.FormatTime(g.Observed.Start), s.Clock.FormatTime(g.Observed.End)
	if first == last {
		return fmt.Sprintf("%s, one instant  id %s\n", first, g.ID())
	}
	if day, _, isDate := strings.Cut(first, "T"); isDate {
		last = strings.TrimPrefix(last, day+"T")
	}
	return fmt.Sprintf("%s to %s (%s)  id %s\n", first, last, s.Clock.HumanDuration(g.Observed.End-g.Observed.Start), g.ID())
}

// visitors names those who were sought, and then those who stayed longest.
func (s Summary) visitors(g db.Gathering) []string {
	weights := map[string]int64{}
	for _, stay := range g.Stays {
		weights[stay.Vertex] += stay.End - stay.Start + 1
	}
	for _, label := range s.Sought {
		weights[label] = db.MaxTime
	}
	labels := slices.SortedStableFunc(slices.Values(g.Visitors), func(a, b string) int { return cmp.Compare(weights[b], weights[a]) })
	if len(labels) <= namedVisitors {
		return s.names(labels)
	}
	return append(s.names(labels[:namedVisitors]), fmt.Sprintf("and %d more (--long lists all)", len(labels)-namedVisitors))
}

func (s Summary) names(labels []string) (names []string) {
	for _, label := range labels {
		var values []string
		for _, attribute := range s.Show {
			values = append(values, cmp.Or(s.Attributes[attribute][label], "-"))
		}
		if values != nil {
			label += " (" + strings.Join(values, ", ") + ")"
		}
		names = append(names, Plain(label))
	}
	return names
}

// people returns a count of people and then some names, on as many lines as the width needs.
func (s Summary) people(role string, count int, names []string) string {
	const indent = 15
	if count != 1 {
		role += "s"
	}
	var text strings.Builder
	line := runewidth.FillRight(fmt.Sprintf("%4d %s", count, role), indent-1)
	for i, name := range names {
		if i < len(names)-1 {
			name += ","
		}
		if i > 0 && runewidth.StringWidth(line)+1+runewidth.StringWidth(name) > s.Width {
			text.WriteString(line + "\n")
			line = strings.Repeat(" ", indent-1)
		}
		line += " " + name
	}
	return text.String() + line + "\n"
}
