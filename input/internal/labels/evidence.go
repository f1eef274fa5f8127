package labels

import (
	"errors"
	"slices"
	"strings"

	"github.com/tplexdb/tplex/input/internal/table"
)

// Evidence is what some rows of a table show of its lists. Neither their order nor their repeats matter.
type Evidence struct {
	Singles   []string // the cells that hold one label each: those of u
	Cells     []string // those that may hold several: of v or members. None is empty.
	Columns   int      // how many columns the Cells come from
	Groups    bool     // the Cells are members
	Exported  bool     // the header is an export's, whose labels may contain any but the usual separators
	Separator string   // the value of --list-separator, other than NoLists
	Previous  Lists    // of the table before, which settle what this one leaves open
}

func distinct(cells []string) []string { return slices.Compact(slices.Sorted(slices.Values(cells))) }

// Find decides how to read lists. It splits only on plain evidence, and fails where a list cannot be told from a name.
func (e Evidence) Find() (Lists, error) {
	e.Cells = distinct(e.Cells)
	if e.areKeyed() {
		return Lists{keyed: true}, nil
	}
	l := Lists{separator: e.Separator, bracketed: e.areBracketed(), mail: oneInFits(3, e.Cells, hasAddress)} // logs have bare names too
	if l.mail {
		l.addresses = l.Any() || e.Columns > 1 || e.Previous.addresses || slices.ContainsFunc(e.Cells, isAddressList)
		l.keptWhole = e.Previous.keptWhole
		return l, nil
	}
	if l.Any() {
		return l, nil
	}
	separators := listSeparators
	if e.Exported {
		separators = usualSeparators
	}
	for _, separator := range e.occurring(separators) {
		if parts := e.cutAt(separator); parts.arePlainlyLists() {
			return Lists{separator: separator}, parts.checkForNames()
		}
	}
	if e.Groups && e.Columns == 1 {
		return e.findMembers()
	}
	if previous := e.Previous.separator; previous != "" && previous != "," && !e.cutAt(previous).inSingles {
		l.separator = previous
	}
	return l, nil
}

// DependsOnLaterList reports whether a list of addresses in a later row would change how these rows are read.
func (e Evidence) DependsOnLaterList(l Lists) bool {
	if !l.mail || l.addresses {
		return false
	}
	return e.readOtherwise(Lists{}, Lists{mail: true, addresses: true}) != ""
}

func isAddressList(cell string) bool {
	return strings.Count(cell, "@") > 1 && countAddresses(appendRecipients(nil, cell, mailSeparators)) > 1
}

func hasAddress(cell string) bool {
	if isBracketed(cell) {
		return countAddresses(itemsOf(cell)) > 0
	}
	return strings.Contains(cell, "@") && countAddresses(appendRecipients(nil, cell, mailSeparators)) > 0
}

// oneInFits reports whether at least one cell in oneIn fits.
func oneInFits(oneIn int, cells []string, fits func(string) bool) bool {
	n := 0
	for _, cell := range cells {
		if fits(cell) {
			n++
		}
	}
	return n > 0 && n*oneIn >= len(cells)
}

// findMembers decides for a single column of members, which makes sense only if it holds lists.
func (e Evidence) findMembers() (Lists, error) {
	for _, separator := range e.occurring(usualSeparators) {
		if parts := e.cutAt(separator); len(parts.lists) > 0 {
			return Lists{separator: separator}, parts.checkForNames()
		}
	}
	if e.Previous.separator != "" {
		return Lists{separator: e.Previous.separator}, nil
	}
	isNumbers := func(cell string) bool { return table.AllDigits(strings.ReplaceAll(cell, " ", "")) }
	if len(e.cutAt(" ").lists) > 0 && oneInFits(1, e.Cells, isNumbers) {
		return Lists{separator: " "}, nil
	}
	return Lists{}, errors.New("found no list among the members: pass --list-separator, or name each of their columns, " +
		"as in --columns time,members... or --columns time,members,members")
}

// AreLists reports whether the cells of a column that has no role yet look like lists of vertices.
// Less evidence will do if the column is known to hold people.
func AreLists(cells []string, ofPeople bool) bool {
	e := Evidence{Cells: distinct(cells)}
	if e.areBracketed() || slices.ContainsFunc(cells, isAddressList) {
		return true
	}
	return slices.ContainsFunc(e.occurring(listSeparators), func(separator string) bool {
		p := e.cutAt(separator)
		if slices.Contains(doubtfulSeparators, separator) {
			return p.arePlainlyLists()
		}
		isLong := func(list []string) bool { return len(list) > 2 || separator != "," }
		return p.changePositions() || ofPeople && (p.arePlainlyLists() || slices.ContainsFunc(p.lists, isLong))
	})
}

// Suspect returns a cell that looks like a list although it is read as one label, or nothing.
func (e Evidence) Suspect() string {
	e.Cells = distinct(e.Cells)
	for _, separator := range e.occurring([]string{";", "|", ","}) {
		p := e.cutAt(separator)
		if p.inSingles {
			continue
		}
		for _, list := range p.lists {
			if separator != "," || len(list) > 2 || !capitalized.MatchString(list[0]) {
				return strings.Join(list, separator)
			}
		}
	}
	for _, separator := range e.occurring(doubtfulSeparators) {
		p := e.cutAt(separator)
		joinsLabels := separator != " " && 2*p.known() > len(p.counts) // "Mary Ann" beside "Mary" and "Ann" is a name
		if p.arePlainlyLists() || !p.inSingles && (joinsLabels || p.known() > 0 && p.changePositions()) {
			return strings.Join(p.lists[0], separator)
		}
	}
	return ""
}
