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
	// maxPlaceholders limits the warnings. A file with more negative numbers than this uses them as labels.
	maxPlaceholders = 5
)

// A Subject is what some labels stand for, as messages call them.
type Subject string

// The subjects.
const (
	Vertices Subject = "vertices"
	Places   Subject = "places"
)

// A Review finds the labels that are unlikely to mean what they say: placeholders, lists, and variants,
// which are two spellings of what is probably one label.
type Review struct {
	watch   *Watch
	subject Subject
	keys    temporal.Numbering[uint64] // the hashes of what spellings have in common
	first   []string                   // for each of those, the first label
	hasText bool                       // some label is no plain number

	variants     [variantKinds]variants
	placeholders []string
	negatives    []string
	list         string
}

// variants are the pairs of labels that differ in one way.
type variants struct {
	count   int64
	example [2]string
}

// The ways in which variants differ.
const (
	byFolding = iota
	byDecimal
	byDisplayName
	variantKinds
)

// Review goes through the labels that have been collected.
func (w *Watch) Review(subject Subject) *Review {
	r := &Review{watch: w, subject: subject}
	r.keys.Grow(len(w.labels))
	for _, label := range w.labels {
		if n := r.keys.Number(hashOf(keyOf(label))); int(n) < len(r.first) {
			r.noteVariants(r.first[n], label)
		} else {
			r.first = append(r.first, label)
		}
		r.examine(label)
	}
	return r
}

// HasText reports whether some label is no plain number. If none is, Compare can find nothing of interest.
func (r *Review) HasText() bool { return r.hasText }

// Compare takes a label that a database has already.
func (r *Review) Compare(label string) {
	if n := r.keys.Find(hashOf(keyOf(label))); n >= 0 && !r.watch.has(label) {
		r.noteVariants(label, r.first[n])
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

func (r *Review) noteVariants(a, b string) {
	kind := byDisplayName
	switch {
	case Normal(a) == Normal(b): // a database takes them for one anyway
		return
	case Fold(a) == Fold(b):
		kind = byFolding
	case table.AllDigits(keyOf(a)):
		kind = byDecimal
	}
	if r.variants[kind].count == 0 {
		r.variants[kind].example = [2]string{table.Excerpt(a), table.Excerpt(b)}
	}
	r.variants[kind].count++
}

// List returns a label that looks like a list of others, or nothing.
func (r *Review) List() string { return r.list }

// Warnings returns a line for each placeholder and each kind of variants. folded says that --fold-case was given.
func (r *Review) Warnings(folded bool) (warnings []string) {
	doubtful := slices.Clone(r.placeholders[:min(len(r.placeholders), maxPlaceholders)])
	if len(r.negatives) <= maxPlaceholders {
		doubtful = append(doubtful, r.negatives...)
	}
	for _, label := range doubtful {
		warnings = append(warnings, r.describePlaceholder(table.Excerpt(label)))
	}
	reasons := [variantKinds]string{
		byFolding:     "though they differ only by case, width, outer spaces or a final full stop: if they are one, pass --fold-case",
		byDecimal:     "since labels are text",
		byDisplayName: "though they have one address: with --list-separator , each stands for its address",
	}
	if folded {
		reasons[byFolding] = "since the database got the first without --fold-case"
	}
	for kind, t := range r.variants {
		if t.count > 0 {
			warnings = append(warnings, r.describeVariants(t)+", "+reasons[kind])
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

func (r *Review) describeVariants(t variants) string {
	text := fmt.Sprintf("read %q and %q as two %s", t.example[0], t.example[1], r.subject)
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
