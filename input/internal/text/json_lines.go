package text

import (
	"encoding/json"
	"errors"
	"regexp"
	"strings"

	"github.com/tplexdb/tplex/input/internal/table"
)

// jsonLines is the source of JSON Lines: a record on each line.
type jsonLines struct {
	decoder *decoder
	rest    string // whole lines
	line    int
}

func firstLine(text string) string {
	text = strings.TrimSpace(text)
	if end := strings.IndexAny(text, "\r\n"); end >= 0 {
		return strings.TrimSpace(text[:end])
	}
	return text
}

func looksLikeJSON(text string) bool {
	line := firstLine(text)
	if !strings.HasPrefix(line, "{") && !strings.HasPrefix(line, "[") {
		return false
	}
	// A label or a time may start with a bracket too.
	inside := strings.TrimSpace(line[1:])
	return inside == "" || strings.ContainsAny(inside[:1], `"{[`) || json.Valid([]byte(line))
}

// commentedJSON matches objects below a comment, which would otherwise be cut up as separated text.
var commentedJSON = regexp.MustCompile(`\A(\s*(//|#|/\*).*\n)+\s*(\[\s*)?\{\s*"[^"\n]*"\s*:`)

// openJSON reads JSON Lines, of which the decoder has given the first.
func openJSON(d *decoder, first string, paths []string) (table.Table, error) {
	line := firstLine(first)
	if strings.HasSuffix(line, "{") || strings.HasSuffix(line, "[") {
		return nil, errors.New("it is JSON, but neither an array nor JSON Lines: " +
			"put each contact on a line of its own, as jq -c . or jq -c '.contacts[]' does")
	}
	return newJSONTable(&jsonLines{decoder: d, rest: first}, paths)
}

func (l *jsonLines) format() string { return l.decoder.describe("JSON Lines") }

func (l *jsonLines) garbled(value string) bool { return l.decoder.damaged && l.decoder.garbled(value) }

func (l *jsonLines) next() (record, error) {
	for {
		if l.rest == "" {
			var err error
			if l.rest, err = l.decoder.block(); err != nil {
				return record{}, err
			}
		}
		end := strings.IndexAny(l.rest, "\r\n")
		text := strings.TrimSpace(strings.TrimPrefix(l.rest[:end], byteOrderMark))
		l.rest = afterLineEnd(l.rest, end)
		l.line++
		if text != "" {
			return record{text, l.line}, nil
		}
	}
}
