package layout

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/internal/shell"
)

// offer returns the flags that read the table with the given roles at its likely times.
func (s *survey) offer(a assignment) string {
	unnamed := false
	for _, r := range timeRoles {
		a.columns[r] = s.likely[r]
		unnamed = unnamed || r != roleDuration && s.likely[r] != s.named.columns[r]
	}
	flags := a.asFlag(s.header, unnamed) + s.attendance()
	if !s.likely.has(roleTime) {
		flags += " --static"
	}
	return flags
}

// attendance returns the flag that leaves out those whom a roster marks as absent, if it does.
func (s *survey) attendance() string {
	for _, column := range s.labels {
		name := s.name(column)
		if !table.HasWord(name, "status present attended attendance") || !canName(s.header, column) {
			continue
		}
		for _, value := range slices.Sorted(maps.Keys(s.profiles[column].counts)) {
			if table.IsOneOf(strings.ToLower(value), absentWords) {
				return " --keep " + shell.Quote(name+"!="+value)
			}
		}
	}
	return ""
}

func (s *survey) offerMembers(columns ...int) string {
	return s.offer(noRoles.with(roleMembers, columns...))
}

// offerStar returns the flags by which the vertex in one column meets those in the others.
func (s *survey) offerStar(u int, others ...int) string {
	return s.offer(noRoles.with(roleU, u).with(roleV, others...))
}

func (s *survey) offerSightings(who, place int) string {
	offer := fmt.Sprintf("to pair those who share %s, pass %s", s.quoted(place), s.offer(noRoles.with(roleU, who).with(rolePlace, place)))
	if !s.likely.has(roleTime) || s.likely.Lasts() {
		return offer
	}
	return offer + "\nEach row is then an instant, unless --stay says how long it lasts."
}
