package table

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// IsOneOf reports whether a word is in a list that is separated by blanks.
func IsOneOf(word, list string) bool {
	for listed := range strings.SplitSeq(list, " ") {
		if listed == word {
			return true
		}
	}
	return false
}

// Words splits a column's name at punctuation, at digits and in camel case, and lowers it.
func Words(name string) []string {
	var spaced []rune
	previous := ' '
	for _, r := range name {
		if unicode.IsLower(previous) && unicode.IsUpper(r) || unicode.IsDigit(previous) != unicode.IsDigit(r) {
			spaced = append(spaced, ' ')
		}
		spaced = append(spaced, unicode.ToLower(r))
		previous = r
	}
	return strings.FieldsFunc(string(spaced), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// HasWord reports whether one of a name's Words is in a list that is separated by blanks.
func HasWord(name, list string) bool {
	return slices.ContainsFunc(Words(name), func(word string) bool { return IsOneOf(word, list) })
}

// AllDigits reports whether text has no other characters than 0 to 9.
func AllDigits(text string) bool {
	for i := range len(text) {
		if text[i]-'0' > 9 {
			return false
		}
	}
	return true
}

// Plural returns a count with its noun, as in "2 rows".
func Plural(count int64, noun string) string {
	if count == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", count, noun)
}

// Some lists the first items for a message, and marks that there are more.
func Some(items []string, most int) string {
	if len(items) > most {
		items = append(items[:most:most], "…")
	}
	return strings.Join(items, ", ")
}
