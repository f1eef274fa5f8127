package labels

import (
	"slices"
	"strings"
)

// Mail logs seldom keep to RFC 5322: they leave "Smith, Ann" unquoted, separate with semicolons, and mix
// addresses with bare names. net/mail refuses all of these, so this file has its own parser.

// address returns the address that some text stands for, as in Ann <ann@x.example> or ann@x.example (Ann).
func address(text string) (string, bool) {
	if open := strings.LastIndexByte(text, '<'); open >= 0 {
		inside, after, closed := strings.Cut(text[open+1:], ">")
		if !closed || !isRemark(after) {
			return text, false
		}
		if found, ok := bareAddress(inside); ok {
			return found, true
		}
		return text, false
	}
	bare, after, _ := strings.Cut(text, " ")
	if found, ok := bareAddress(bare); ok && isRemark(after) {
		return found, true
	}
	return text, false
}

func isRemark(text string) bool {
	text = strings.TrimSpace(text)
	return text == "" || strings.HasPrefix(text, "(") && strings.HasSuffix(text, ")")
}

func bareAddress(text string) (string, bool) {
	text = strings.TrimPrefix(unquote(strings.TrimSpace(text)), "mailto:")
	local, domain, _ := strings.Cut(text, "@")
	return text, local != "" && domain != "" && !strings.Contains(domain, "@") && !strings.ContainsAny(text, " \t\r\n,;|<>")
}

// isOneRecipient reports whether a cell stays as it is when it is read as a list of recipients.
func isOneRecipient(cell string) bool {
	for i := range len(cell) {
		if b := cell[i]; b <= '"' || b == '\'' || b == ',' || b == ':' || b == ';' || b == '<' || b >= '|' {
			return slices.Equal(appendRecipients(nil, cell, mailSeparators), []string{cell})
		}
	}
	return true // without a parse, which keeps logs of bare addresses fast
}

// appendRecipients appends the recipients in a cell of a mail log, which the given bytes separate.
func appendRecipients(into []string, cell, separators string) []string {
	outer := strings.ReplaceAll(separators, ",", "")
	for _, part := range cutOutsideQuotes(cell, outer) {
		part = withoutGroupName(part)
		if outer == separators {
			into = appendRecipient(into, part)
		} else {
			into = appendCommaRecipients(into, part)
		}
	}
	return into
}

// appendCommaRecipients splits at commas, but only at those beside an address: others are inside a name.
func appendCommaRecipients(into []string, text string) []string {
	var name []string // pieces without an address
	for _, piece := range cutOutsideQuotes(text, ",") {
		if !strings.Contains(piece, "@") {
			name = append(name, piece)
			continue
		}
		continuesName := strings.IndexByte(strings.TrimSpace(piece), '<') > 0 && !strings.Contains(piece, `"`)
		if !continuesName {
			into = appendRecipient(into, strings.Join(name, ","))
		}
		name = nil
		into = appendRecipient(into, piece)
	}
	return appendRecipient(into, strings.Join(name, ","))
}

// appendRecipient appends an address, or several with only blanks between them, or else a name.
func appendRecipient(into []string, text string) []string {
	text = strings.TrimSpace(text)
	if text == "" {
		return into
	}
	if first, rest, _ := strings.Cut(text, ">"); strings.Contains(first, "@") && strings.Contains(rest, "<") && !strings.HasPrefix(text, `"`) {
		for piece := range strings.SplitAfterSeq(text, ">") {
			into = appendRecipient(into, piece)
		}
		return into
	}
	if found, ok := address(text); ok {
		return append(into, found)
	}
	before := len(into)
	for word := range strings.FieldsSeq(text) {
		found, ok := bareAddress(word)
		if !ok {
			return append(into[:before], unquote(text))
		}
		into = append(into, found)
	}
	return into
}

// withoutGroupName removes the "Team:" of "Team: ann@x.example", and leaves nothing of "undisclosed-recipients:".
func withoutGroupName(text string) string {
	name, rest, found := strings.Cut(text, ":")
	if found && !strings.ContainsAny(name, `"<@,`) && (strings.TrimSpace(rest) == "" || strings.HasPrefix(rest, " ") && strings.Contains(rest, "@")) {
		return rest
	}
	return text
}

// cutOutsideQuotes splits text at the given bytes, except inside double quotes, round brackets or angle brackets.
// A mark that is never closed is an ordinary character.
func cutOutsideQuotes(text, separators string) (pieces []string) {
	const openers, closers = `"(<`, `")>`
	var unclosed [len(openers)]bool // so that the search for each closer fails only once
	start := 0
	for i := 0; i < len(text); i++ {
		if strings.IndexByte(separators, text[i]) >= 0 {
			pieces = append(pieces, text[start:i])
			start = i + 1
			continue
		}
		if kind := strings.IndexByte(openers, text[i]); kind >= 0 && !unclosed[kind] {
			length := strings.IndexByte(text[i+1:], closers[kind])
			unclosed[kind] = length < 0
			i += length + 1
		}
	}
	return append(pieces, text[start:])
}

// unquote removes the quotes around some text, if there are no others of their kind.
func unquote(text string) string {
	if len(text) < 2 || text[0] != '"' && text[0] != '\'' {
		return text
	}
	if strings.IndexByte(text[1:], text[0]) != len(text)-2 {
		return text
	}
	return text[1 : len(text)-1]
}
