package labels

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/internal/shell"
	"github.com/tplexdb/tplex/internal/temporal"
)

const (
	// placeholders are what programs and people write where there is no vertex.
	placeholders = `na n/a #n/a <na> nan null none nil \n unknown missing ? -`
	// Files that mark special cases with negative numbers use few of them. More are labels.
	maxPlaceholders = 5
)

// A Subject is what some labels stand for.
type Subject int

// The subjects.
const (
	Vertices Subject = iota
	Places
)

// A Review finds the labels that are unlikely to mean what they say: placeholders, lists, and twins,
// which are two spellings of what is probably one label.
type Review struct {
	watch   *Watch
	subject Subject
	keys    temporal.Numbering[uint64] // the hashes of what spellings have in common
	first   []int32                    // for each of those, the first label
	hasText bool                       // some label is no plain number

	twins        [twinKinds]twins
	placeholders []string
	negatives    []string
	list         string
}

// twins are the pairs of labels that differ in one way.
type twins struct {
	count   int64
	example [2]string
}

// The ways in which twins differ.
const (
	byFolding = iota
	byDecimal
	byDisplayName
	twinKinds
)

// Review goes through the labels that have been collected.
func (w *Watch) Review(subject Subject) *Review {
	r := &Review{watch: w, subject: subject}
	r.keys.Grow(len(w.ends))
	for index, label := range w.labels() {
		if n := r.keys.Number(hashOf(keyOf(label))); int(n) < len(r.first) {
			r.noteTwins(w.label(r.first[n]), label)
		} else {
			r.first = append(r.first, int32(index))
		}
		r.examine(label)
	}
	return r
}

// HasText reports whether labels from elsewhere are worth a Compare.
func (r *Review) HasText() bool { return r.hasText }

// Compare takes a label that a database has already.
func (r *Review) Compare(label string) {
	if n := r.keys.Find(hashOf(keyOf(label))); n >= 0 && !r.watch.has(label) {
		r.noteTwins(label, r.watch.label(r.first[n]))
	}
}

// keyOf returns what all spellings of one vertex have in common.
func keyOf(label string) string {
	if strings.HasSuffix(label, ">") {
		label, _ = address(label)
	}
	key := Fold(label)
	if whole, found := strings.CutSuffix(key, ".0"); found && whole != "" && table.AllDigits(whole) {
		return whole
	}
	return key
}

func (r *Review) examine(label string) {
	r.hasText = r.hasText || !table.AllDigits(label)
	switch {
	case isPlaceholder(label):
		r.placeholders = append(r.placeholders, label)
	case isNegative(label):
		r.negatives = append(r.negatives, label)
	case r.subject == Vertices && r.list == "" && r.isList(label):
		r.list = label
	}
}

func isPlaceholder(label string) bool {
	if label == "" || len(label) > len("unknown") || table.AllDigits(label[len(label)-1:]) {
		return false
	}
	isName := label == "Na" || label == "Nan"
	return !isName && table.IsOneOf(strings.ToLower(label), placeholders)
}

func isNegative(label string) bool {
	return len(label) > 1 && label[0] == '-' && table.AllDigits(strings.TrimSuffix(label[1:], ".0"))
}

// isList reports whether a label is several addresses, or is made of other labels.
func (r *Review) isList(label string) bool {
	if !strings.ContainsAny(label, ";|,&") {
		return false
	}
	isNew := func(part string) bool { return !r.watch.has(part) }
	return isAddressList(label) || slices.ContainsFunc([]string{";", "|", ",", " & "}, func(separator string) bool {
		parts := split(label, separator)
		return len(parts) > 1 && !slices.ContainsFunc(parts, isNew)
	})
}

func (r *Review) noteTwins(a, b string) {
	kind := byDisplayName
	switch {
	case Normal(a) == Normal(b): // a database takes them for one anyway
		return
	case Fold(a) == Fold(b):
		kind = byFolding
	case table.AllDigits(keyOf(a)):
		kind = byDecimal
	}
	if r.twins[kind].count == 0 {
		r.twins[kind].example = [2]string{table.Excerpt(a), table.Excerpt(b)}
	}
	r.twins[kind].count++
}

// List returns a label that looks like a list of others, or nothing.
func (r *Review) List() string { return r.list }

// Warnings returns a line for each placeholder and each kind of twins. Folded says that all labels of the input were.
func (r *Review) Warnings(folded bool) (warnings []string) {
	doubtful := slices.Clone(r.placeholders[:min(len(r.placeholders), maxPlaceholders)])
	if len(r.negatives) <= maxPlaceholders {
		doubtful = append(doubtful, r.negatives...)
	}
	for _, label := range doubtful {
		warnings = append(warnings, r.describePlaceholder(table.Excerpt(label)))
	}
	reasons := [twinKinds]string{
		byFolding:     "though they differ only by case, width, outer spaces or a final full stop: if they are one, pass --fold-case",
		byDecimal:     "since labels are text",
		byDisplayName: "though they have one address: with --list-separator , each stands for its address",
	}
	if folded {
		reasons[byFolding] = "since the database got the first without --fold-case"
	}
	for kind, t := range r.twins {
		if t.count > 0 {
			warnings = append(warnings, r.describeTwins(t)+", "+reasons[kind])
		}
	}
	return warnings
}

func (r *Review) describePlaceholder(label string) string {
	if r.subject == Places {
		return fmt.Sprintf("read %q as a place, and paired those who were there: if it means that there is none, pass --keep %s",
			label, shell.Quote(`place!="`+label+`"`))
	}
	return fmt.Sprintf("read %q as the label of a vertex: if it means that there is none, pass --ignore-vertex %s", label, shell.Quote(label))
}

func (r *Review) describeTwins(t twins) string {
	text := fmt.Sprintf("read %q and %q as two %s", t.example[0], t.example[1], []string{Vertices: "vertices", Places: "places"}[r.subject])
	if t.count > 1 {
		text += fmt.Sprintf(" (and %s of the kind)", table.Plural(t.count-1, "more pair"))
	}
	return text
}

// ListWarning says that what may be a list was not split.
func ListWarning(label string) string {
	return fmt.Sprintf("read %q as one label: %s", table.Excerpt(label), listRemedy)
}

const listRemedy = "if it is a list, its column must be v or members, and --list-separator says what separates it"

// IsListWarning reports whether ListWarning made a warning.
func IsListWarning(warning string) bool { return strings.HasSuffix(warning, listRemedy) }
