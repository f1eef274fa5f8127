package labels

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/tplexdb/tplex/input/internal/table"
)

// The more often a separator also occurs inside labels, the later it is tried, and the more evidence it needs.
var (
	sureSeparators     = []string{";", "|", "\n"}
	likelySeparators   = []string{" and ", ","}
	doubtfulSeparators = []string{"；", "、", "，", " & ", "&", "/", "+", " "}

	usualSeparators = slices.Concat(sureSeparators, likelySeparators)
	listSeparators  = slices.Concat(usualSeparators, doubtfulSeparators)
)

// parts are the cells cut at one separator.
type parts struct {
	separator string
	lists     [][]string      // of each distinct cell that has several
	alone     map[string]bool // the labels that fill a cell
	lengths   map[int]bool    // how many parts the cells have
	counts    map[string]int  // in how many lists each part is
	inSingles bool            // the separator also occurs in u, where no list can be
}

// occurring returns those of some separators that are in a cell. Most tables have none.
func (e Evidence) occurring(separators []string) []string {
	all := strings.Join(e.Cells, "\x00")
	return slices.DeleteFunc(slices.Clone(separators), func(separator string) bool { return !strings.Contains(all, separator) })
}

func (e Evidence) cutAt(separator string) *parts {
	p := &parts{separator: separator, alone: map[string]bool{}, lengths: map[int]bool{}, counts: map[string]int{}}
	for _, label := range e.Singles {
		p.alone[label] = true
		p.inSingles = p.inSingles || len(split(label, separator)) > 1
	}
	for _, cell := range e.Cells {
		list := split(cell, separator)
		p.lengths[len(list)] = true
		if len(list) < 2 {
			p.alone[cell] = true
			continue
		}
		p.lists = append(p.lists, list)
		for _, part := range list {
			p.counts[part]++
		}
	}
	return p
}

// known counts the parts that also fill a cell.
func (p *parts) known() (n int) {
	for part := range p.counts {
		if p.alone[part] {
			n++
		}
	}
	return n
}

// arePlainlyLists reports whether the parts are vertices in their own right.
func (p *parts) arePlainlyLists() bool {
	known := p.known()
	mostAreKnown := 2*known > len(p.counts)
	switch {
	case p.inSingles:
		return false
	case slices.Contains(sureSeparators, p.separator):
		return known > 0 && 4*known >= len(p.counts) || p.changePositions()
	case slices.Contains(likelySeparators, p.separator): // "Smith, Ann" beside a "Smith" proves nothing
		return mostAreKnown || known > 0 && p.changePositions()
	}
	return len(p.lists) >= 3 && (mostAreKnown || p.changePositions() && p.startAndEnd()) // nor does "Mary Ann" beside "Mary" and "Ann"
}

// startAndEnd reports whether most parts start one list and end another, as the words of names and of sentences do not.
func (p *parts) startAndEnd() bool {
	starts, both := map[string]bool{}, map[string]bool{}
	for _, list := range p.lists {
		starts[list[0]] = true
	}
	for _, list := range p.lists {
		if last := list[len(list)-1]; starts[last] {
			both[last] = true
		}
	}
	return 2*len(both) > len(p.counts)
}

// changePositions reports whether the same parts come in lists of several lengths and at several positions in them,
// as members do and the fields of a name do not.
func (p *parts) changePositions() bool {
	positions := map[string]int{}
	moves, long := false, false
	for _, list := range p.lists {
		long = long || len(list) > 2
		for position, part := range list {
			before, seen := positions[part]
			moves = moves || seen && before != position
			positions[part] = position
		}
	}
	return moves && long && len(p.lengths) > 1
}

var capitalized = regexp.MustCompile(`^(\p{Ll}+ )*\p{Lu}[\pL.'’ -]*$`)

// checkForNames fails if a comma may be that of "Smith, Ann": two capitalized parts that are never seen apart.
func (p *parts) checkForNames() error {
	if p.separator != "," {
		return nil
	}
	partners := map[string]map[string]bool{} // of each part, were the lists pairs of surname and given name
	apart := map[string]bool{}
	for _, list := range p.lists {
		for i, part := range list {
			if len(list)%2 == 1 {
				apart[part] = true
				continue
			}
			if partners[part] == nil {
				partners[part] = map[string]bool{}
			}
			partners[part][list[i^1]] = true
		}
	}
	isHalf := func(part string) bool { return capitalized.MatchString(part) && !p.alone[part] && !apart[part] }
	for _, list := range p.lists {
		for i := 0; i+1 < len(list); i += 2 {
			surname, given := list[i], list[i+1]
			areFullNames := strings.Contains(surname, " ") && strings.Contains(given, " ")
			if isHalf(surname) && isHalf(given) && !areFullNames && (len(partners[surname]) == 1 || len(partners[given]) == 1) {
				return fmt.Errorf("%q may be one name or a list of two: pass --list-separator , to split it, or --list-separator none",
					table.Excerpt(surname+", "+given))
			}
		}
	}
	return nil
}
