package labels

import (
	"encoding/json"
	"regexp"
	"slices"
	"strings"

	"github.com/tplexdb/tplex/input/internal/table"
)

// brackets are what JSON, Python, PostgreSQL and R put around the items of a list, a set or a tuple.
var brackets = []struct{ opening, closing string }{
	{"[", "]"}, {"{", "}"}, {"(", ")"}, {"c(", ")"}, {"frozenset({", "})"}, {"frozenset(", ")"}, {"set(", ")"}, {"character(0", ")"},
}

// insideBrackets returns what stands between the brackets of a list, if the cell has them.
func insideBrackets(cell string) (inside string, found bool) {
	if cell == "" || strings.IndexByte("]})", cell[len(cell)-1]) < 0 { // as with nearly all labels
		return "", false
	}
	for _, b := range brackets {
		if rest, opens := strings.CutPrefix(cell, b.opening); opens {
			if inside, closes := strings.CutSuffix(rest, b.closing); closes {
				return inside, true
			}
		}
	}
	return "", false
}

func isBracketed(cell string) bool {
	_, found := insideBrackets(cell)
	return found
}

// isPrintedList reports whether a cell is a vector of R or a list of quoted strings, which no label looks like.
func isPrintedList(cell string) bool {
	return isBracketed(cell) && (strings.HasPrefix(cell, "c(") || strings.HasPrefix(cell, "['") || strings.HasPrefix(cell, `["`))
}

// itemsOf returns the items of a list in brackets, or nothing for any other cell.
func itemsOf(cell string) []string {
	items, _ := appendItems(nil, cell, false)
	return items
}

// onlyItem returns the item of a list that has just one. Any other cell is returned as it is.
func onlyItem(cell string) string {
	if items := itemsOf(cell); len(items) == 1 {
		return items[0]
	}
	return cell
}

// item matches an item of a list as Python prints it: in either kind of quotes, or bare.
var item = regexp.MustCompile(`'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)"|([^,\s][^,]*)`)

var unescape = strings.NewReplacer(`\\`, `\`, `\'`, `'`, `\"`, `"`)

// appendItems appends the items of a list in brackets. It reports false if one of them is no label.
func appendItems(into []string, cell string, mustBeJSON bool) (_ []string, ok bool) {
	inside, found := insideBrackets(cell)
	if !found {
		return into, false
	}
	var values []json.RawMessage
	if json.Unmarshal([]byte(cell), &values) == nil {
		return appendValues(into, values)
	}
	if mustBeJSON {
		return into, false
	}
	if numbers := strings.Fields(inside); table.AllDigits(strings.Join(numbers, "")) { // NumPy prints no commas
		return append(into, numbers...), true
	}
	for _, match := range item.FindAllStringSubmatch(inside, -1) {
		if label := unescape.Replace(match[1]+match[2]) + strings.TrimSpace(match[3]); label != "" {
			into = append(into, label)
		}
	}
	return into, true
}

func appendValues(into []string, values []json.RawMessage) (_ []string, ok bool) {
	for _, value := range values {
		label := string(value) // a number keeps its digits
		switch value[0] {
		case '{', '[':
			return into, false
		case 'n':
			continue
		case '"':
			if json.Unmarshal(value, &label) != nil {
				return into, false
			}
		}
		if label != "" {
			into = append(into, label)
		}
	}
	return into, true
}

// areBracketed reports whether the cells are lists in brackets.
func (e Evidence) areBracketed() bool {
	if !oneInFits(2, e.Cells, isBracketed) {
		isVector := func(cell string) bool { return strings.HasPrefix(cell, "c(") && hasSeveralItems(cell) }
		return slices.ContainsFunc(e.Cells, isVector) // R puts no brackets around one item
	}
	if slices.ContainsFunc(e.Singles, isBracketed) {
		// Labels may be tuples themselves, as the points of a grid are. A sender is a list of one.
		return slices.ContainsFunc(e.Cells, hasSeveralItems) && !slices.ContainsFunc(e.Singles, hasSeveralItems)
	}
	hasOneInQuotes := func(cell string) bool { return strings.HasPrefix(cell, "['") || strings.HasPrefix(cell, `["`) }
	return slices.ContainsFunc(e.Cells, hasSeveralItems) || slices.ContainsFunc(e.Cells, hasOneInQuotes)
}

// areKeyed reports whether the cells are JSON objects with labels for keys, as {"k2": -55} is and {"name": "k2"} is not.
// A key must be a label on its own, or else none may be in all objects, as the name of a field would be.
func (e Evidence) areKeyed() bool {
	objects, most, counts := 0, 0, map[string]int{}
	for _, cell := range e.Cells {
		if !strings.HasPrefix(cell, `{`) {
			return false
		}
		keys := table.ObjectKeys(cell)
		objects += min(1, len(keys))
		for _, key := range keys {
			counts[key]++
			most = max(most, counts[key])
		}
	}
	return objects > 0 && (most < objects || slices.ContainsFunc(e.Singles, func(label string) bool { return counts[label] > 0 }))
}

// hasSeveralItems takes blanks alone for separators only between square brackets.
func hasSeveralItems(cell string) bool {
	return strings.ContainsAny(cell, ",[") && len(itemsOf(cell)) > 1
}
