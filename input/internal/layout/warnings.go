package layout

import (
	"fmt"
	"slices"

	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/input/internal/times"
)

// The readings here are likely to be right, so their tables are read, with a word on what else they may mean.

// twoNumberings warns of guessed endpoints that may be users and items.
func (s *survey) twoNumberings(guessed columns) []string {
	if !s.haveTwoNumberings(guessed[roleU], guessed[roleV]) {
		return nil
	}
	a := assignment{columns: guessed}
	a.columns[roleV], a.columns[rolePlace] = absent, guessed[roleV]
	return []string{fmt.Sprintf("%s and %s may number two kinds of thing, such as users and items, and user 1 is then taken for item 1: if so, pass %s",
		s.quoted(guessed[roleU]), s.quoted(guessed[roleV]), a.asFlag(s.header, true))}
}

// unreadRecipients warns of a mail log's copies, which are read only on request.
func (s *survey) unreadRecipients(read columns) []string {
	all := assignment{columns: read}
	for column, name := range s.header {
		if table.HasWord(name, "cc bcc") && slices.Contains(s.labels, column) && s.profiles[column].Kind == times.Text && !all.uses(column) {
			all = all.with(roleV, column)
		}
	}
	if len(all.more) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("the recipients in %s were not read: to count them, pass %s", s.quoted(all.more[0]), all.asFlag(s.header, false))}
}

// idAsTime warns if the guessed time is named as the number of an edge, which graph editors add to every row.
func (s *survey) idAsTime(guessed columns) []string {
	column := guessed[roleTime]
	if column == absent || s.named.has(roleTime) || s.topics[column] != topicID || s.profiles[column].IsPlainlyTime() {
		return nil
	}
	return []string{fmt.Sprintf("took %s for the time: if the rows have none, pass --static", s.quoted(column))}
}
