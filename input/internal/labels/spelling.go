// Package labels turns cells into the labels of vertices: it splits lists, finds addresses, folds spellings,
// and watches for labels that are unlikely to mean what they say.
package labels

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"
)

// Fold returns the one spelling of all labels that differ only by case, width, outer spaces or final full stops.
// A label of nothing but spaces and full stops stays as it is.
func Fold(label string) string {
	var folded string
	if isASCII(label) {
		folded = strings.ToLower(label)
	} else {
		folded = norm.NFC.String(cases.Fold().String(width.Fold.String(strings.Map(plainSpace, label))))
	}
	folded = strings.TrimLeftFunc(folded, unicode.IsSpace)
	folded = strings.TrimRightFunc(folded, func(r rune) bool { return r == '.' || unicode.IsSpace(r) })
	if folded == "" {
		return label
	}
	return folded
}

// plainSpace turns a space of any width, breaking or not, into the usual one.
func plainSpace(r rune) rune {
	if unicode.Is(unicode.Zs, r) {
		return ' '
	}
	return r
}

// Normal returns a label as a database compares it.
func Normal(label string) string {
	if isASCII(label) {
		return label
	}
	return norm.NFC.String(label)
}

func isASCII(text string) bool {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}
