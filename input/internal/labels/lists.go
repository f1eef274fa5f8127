package labels

import (
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/tplexdb/tplex/input/internal/table"
)

// NoLists is the value of --list-separator which says that every cell is one label.
const NoLists = "none"

// ParseSeparator reads the value of --list-separator. It returns a character, NoLists, or nothing to detect it.
func ParseSeparator(text string) (string, error) {
	named := map[string]string{"none": NoLists, "space": " ", "tab": "\t", `\t`: "\t", "comma": ",", "semicolon": ";", "bar": "|"}
	if separator, ok := named[strings.ToLower(text)]; ok {
		return separator, nil
	}
	if utf8.RuneCountInString(text) > 1 || !utf8.ValidString(text) || text == `"` {
		return "", fmt.Errorf("--list-separator is one character other than a quote, space, tab or none, not %q", text)
	}
	return text, nil
}

// Lists say how the cells of one table hold several labels. In the zero value, none does.
type Lists struct {
	separator string // between labels, or empty
	bracketed bool   // lists are written as programs print them, such as ['a', 'b']
	keyed     bool   // lists are the keys of JSON objects
	mail      bool   // cells hold addresses, perhaps with names
	addresses bool   // Ann <ann@x.example> stands for its address, as it does once a mail log has shown a list
	keptWhole string // the first cell that was read before that, and would have been read otherwise after it
}

// mailSeparators may all stand between addresses, even in one file.
const mailSeparators = ",;|"

// Any reports whether cells are split, or reduced to addresses.
func (l *Lists) Any() bool { return l.separator != "" || l.bracketed || l.keyed || l.addresses }

// AreVerbatim reports whether the cells of u and v are labels as they stand, and change nothing about later rows.
func (l *Lists) AreVerbatim(u, v string) bool {
	if l.Any() || !l.mail {
		return !l.Any()
	}
	return strings.Count(v, "@") < 2 && (l.keptWhole != "" || isOneRecipient(u) && isOneRecipient(v))
}

// One returns the label in a cell that holds no list.
func (l *Lists) One(cell string) string {
	if l.bracketed {
		cell = onlyItem(cell)
	}
	return l.addressOf(cell)
}

func (l *Lists) addressOf(label string) string {
	if !l.mail {
		return label
	}
	found, _ := address(label)
	if l.addresses {
		return found
	}
	if found != label {
		l.keepWhole(label)
	}
	return label
}

func (l *Lists) keepWhole(cell string) {
	if l.keptWhole == "" {
		l.keptWhole = strings.Clone(cell)
	}
}

// Split appends the labels in a cell. It reports false for a list of something other than labels.
// A typed cell is a list of the file's format, spelled as JSON.
func (l *Lists) Split(into []string, cell string, typed bool) (_ []string, ok bool) {
	before := len(into)
	switch {
	case cell == "":
	case typed && l.keyed && cell[0] == '{':
		into = append(into, table.ObjectKeys(cell)...)
	case typed, l.bracketed && isBracketed(cell), l.separator == "," && isPrintedList(cell):
		if into, ok = appendItems(into, cell, typed); !ok {
			return into, false
		}
		l.addresses = l.addresses || l.mail && countAddresses(into[before:]) > 1
		for i := before; i < len(into); i++ {
			into[i] = l.addressOf(into[i])
		}
	case l.mail && len(l.separator) <= 1:
		into = l.appendMail(into, cell)
	case l.separator == "":
		into = append(into, cell)
	default:
		for _, label := range split(cell, l.separator) {
			into = append(into, l.addressOf(label))
		}
	}
	return into, true
}

// appendMail reads a cell of a mail log. Until the log shows a list, its cells stay as they are.
func (l *Lists) appendMail(into []string, cell string) []string {
	separators := l.separator
	if separators == "" {
		separators = mailSeparators
	}
	before := len(into)
	into = appendRecipients(into, cell, strings.TrimSpace(separators))
	l.addresses = l.addresses || countAddresses(into[before:]) > 1
	if l.addresses {
		return into
	}
	if !isOneRecipient(cell) {
		l.keepWhole(cell)
	}
	return append(into[:before], cell)
}

// See takes a cell of v or members ahead of its turn, and reports whether the log has shown a list of addresses.
func (l *Lists) See(cell string) bool {
	l.addresses = l.addresses || isAddressList(cell)
	return l.addresses
}

// CheckAddresses fails if a mail log showed its first list only after a cell that this would have changed.
func (l *Lists) CheckAddresses() error {
	if !l.addresses || l.keptWhole == "" {
		return nil
	}
	return fmt.Errorf("it has lists of mail addresses, but %q came before the first and was read as one label: "+
		"pass --list-separator , (or whatever separates them) to read addresses in all rows, or --list-separator none", table.Excerpt(l.keptWhole))
}

func countAddresses(labels []string) (n int) {
	for _, label := range labels {
		if _, ok := address(label); ok {
			n++
		}
	}
	return n
}

// nameEnding matches what follows the comma in "Smith, A.", "Smith, J.-P." and "Smith, Jr.".
var nameEnding = regexp.MustCompile(`^((\p{Lu}\.[ -]?)+|[JS]r\.?|II|III)$`)

// split returns the labels between separators, without padding, quotes and empty ones.
func split(cell, separator string) (labels []string) {
	var pieces []string
	if len(separator) == 1 && strings.ContainsAny(cell, `"(<`) {
		pieces = cutOutsideQuotes(cell, separator)
	} else {
		pieces = strings.Split(cell, separator)
	}
	awaitsEnding := false
	for _, piece := range pieces {
		label := unquote(strings.TrimSpace(piece))
		isEnding := separator == "," && len(label) < 20 && nameEnding.MatchString(label)
		switch {
		case isEnding && awaitsEnding:
			labels[len(labels)-1] += separator + strings.TrimRight(piece, " ")
		case label != "":
			labels = append(labels, label)
		}
		awaitsEnding = label != "" && !isEnding
	}
	return labels
}

// Describe says how lists are read, or nothing if there are none.
func (l *Lists) Describe() string {
	switch {
	case l.addresses:
		return "lists of mail addresses"
	case l.separator != "":
		return fmt.Sprintf("lists separated by %q", l.separator)
	case l.keyed:
		return "the keys of objects as lists"
	case l.bracketed:
		return "lists in brackets"
	}
	return ""
}
