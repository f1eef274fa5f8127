package output

import (
	"io"
	"unicode/utf8"
)

// jsonRows encodes each row as an object on a line of its own: bare for JSONL, in an array for JSON.
type jsonRows struct {
	buffer
	clock   Clock
	columns []Column
	keys    []string // what precedes each column's value
	inArray bool
	started bool
}

func newJSON(w io.Writer, f Format, clock Clock, columns []Column) *jsonRows {
	j := &jsonRows{buffer: buffer{w: w}, clock: clock, columns: columns, inArray: f == JSON}
	opener := "{"
	for _, column := range columns {
		j.keys = append(j.keys, opener+string(appendJSONString(nil, column.Name))+":")
		opener = ","
	}
	return j
}

func (j *jsonRows) key(column int) {
	if column == 0 && j.inArray {
		if j.started {
			j.add(",\n")
		} else {
			j.add("[\n")
		}
		j.started = true
	}
	j.add(j.keys[column])
}

func (j *jsonRows) text(column int, value string) {
	j.key(column)
	j.out = appendJSONString(j.out, value)
}

func (j *jsonRows) scalar(column int, value int64) {
	j.key(column)
	if kind := j.columns[column].Kind; kind == Time {
		j.out = j.clock.AppendJSONTime(j.out, value)
	} else {
		j.out = appendScalar(j.out, j.clock, kind, value)
	}
}

func (j *jsonRows) list(column int, values []string) {
	j.key(column)
	j.add("[")
	for i, value := range values {
		if i > 0 {
			j.add(",")
		}
		j.out = appendJSONString(j.out, value)
	}
	j.add("]")
}

func (j *jsonRows) null(column int) {
	j.key(column)
	j.add("null")
}

func (j *jsonRows) endRow() error {
	j.add("}")
	if !j.inArray {
		j.add("\n")
	}
	return j.flushIfFull()
}

func (j *jsonRows) close() error {
	if j.started {
		j.add("\n]\n")
	} else if j.inArray {
		j.add("[]\n")
	}
	return j.flush()
}

var verbatimInJSON = func() (verbatim [256]bool) {
	for b := ' '; b <= '~'; b++ {
		verbatim[b] = b != '"' && b != '\\'
	}
	return verbatim
}()

// appendJSONString does without encoding/json, which allocates for each string.
func appendJSONString(text []byte, value string) []byte {
	plain := 0
	for plain < len(value) && verbatimInJSON[value[plain]] {
		plain++
	}
	text = append(append(text, '"'), value[:plain]...)
	for _, r := range value[plain:] {
		switch {
		case r == '"' || r == '\\':
			text = append(text, '\\', byte(r))
		case isControl(r):
			text = appendEscape(text, r)
		default:
			text = utf8.AppendRune(text, r)
		}
	}
	return append(text, '"')
}
