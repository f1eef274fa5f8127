// Package shell quotes text for the command lines that tplex prints or puts in a script.
package shell

import (
	"os"
	"regexp"
	"strings"
)

// plain matches the words that no shell changes. zsh expands a leading "=".
// The separator of paths is among the characters so that a Windows path stays unquoted for cmd.exe.
var plain = regexp.MustCompile(`^[` + plainCharacters + `][=` + plainCharacters + `]*$`)

const plainCharacters = `\pL\pN_.,/:@%+\-\` + string(os.PathSeparator)

// Quote returns words, with spaces between them, in a form that a POSIX shell passes on unchanged.
func Quote(words ...string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		if !plain.MatchString(word) {
			word = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
		quoted[i] = word
	}
	return strings.Join(quoted, " ")
}

// QuotePath is Quote for the path of a file, which the program must not take for a flag.
func QuotePath(path string) string {
	if strings.HasPrefix(path, "-") {
		path = "./" + path
	}
	return Quote(path)
}
