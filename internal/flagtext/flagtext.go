// Package flagtext splits the values of flags that hold names, such as u=From,v=To or team=sales.
//
// A name with a comma or an equals sign in it stands in double quotes, and its own quotes are doubled, as in CSV.
// Around any other name, quotes are part of the name.
package flagtext

import (
	"regexp"
	"strings"
)

const quotedName = `"(?:[^"]|"")*[,=](?:[^"]|"")*"`

var (
	wholeName = regexp.MustCompile(`^` + quotedName + `$`)
	firstItem = regexp.MustCompile(`^((?:[^,="]*=)?\s*` + quotedName + `\s*|[^,]*)(,|$)`)
	firstName = regexp.MustCompile(`^(` + quotedName + `|[^=]*)(=|$)`)
)

// Split cuts a list at the commas outside of quoted names. The items keep their quotes.
func Split(list string) (items []string) {
	for {
		found := firstItem.FindStringSubmatch(list)
		items = append(items, found[1])
		if found[2] == "" {
			return items
		}
		list = list[len(found[0]):]
	}
}

// Cut cuts NAME=VALUE at the first equals sign outside of a quoted name. It unquotes the name, and not the value.
func Cut(item string) (name, value string, hasValue bool) {
	found := firstName.FindStringSubmatch(item)
	return Unquote(found[1]), item[len(found[0]):], found[2] != ""
}

// Unquote returns a name without the quotes that protect its commas and equals signs.
func Unquote(name string) string {
	if !wholeName.MatchString(name) {
		return name
	}
	return strings.ReplaceAll(name[1:len(name)-1], `""`, `"`)
}
