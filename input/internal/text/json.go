package text

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/tplexdb/tplex/input/internal/table"
)

// namingRecords is how many of the first objects give their keys to the header.
const namingRecords = 1000

// A record is the JSON text of one row: an object or an array.
type record struct {
	text string
	line int
}

// A recordSource cuts a file into records.
type recordSource interface {
	next() (record, error) // or io.EOF
	format() string
	garbled(value string) bool // it held bytes that are not of the file's encoding
}

// A jsonTable reads each record as a row.
type jsonTable struct {
	source recordSource
	ahead  []record // read for their keys, and not yet yielded
	names  []string // nil if the records are arrays
	paths  []string // further columns, whose values lie inside others
	late   []string // a few of the keys that came only after the names were taken
	row    table.Row
	statement
}

func newJSONTable(source recordSource, paths []string) (table.Table, error) {
	t := &jsonTable{source: source}
	if err := t.readNames(); err != nil {
		return nil, err
	}
	for _, path := range paths {
		leadsToValue := func(r record) bool { return valueAt([]byte(r.text), path) != nil }
		if t.names != nil && !slices.Contains(t.names, path) && slices.ContainsFunc(t.ahead, leadsToValue) {
			t.paths = append(t.paths, path)
		}
	}
	firstRows := &jsonTable{source: &jsonLines{decoder: &decoder{err: io.EOF}}, ahead: t.ahead, names: t.names}
	return t, t.find(t.names, firstRows)
}

func (t *jsonTable) readNames() error {
	known := map[string]bool{}
	for size := 0; len(t.ahead) < namingRecords && size < table.MaxLine; {
		r, err := t.source.next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		t.ahead = append(t.ahead, r)
		size += len(r.text)
		for _, key := range table.ObjectKeys(r.text) {
			if !known[key] && len(t.names) < table.MaxColumns {
				known[key] = true
				t.names = append(t.names, key)
			}
		}
	}
	return nil
}

// valueAt returns the value that a dotted path leads to, or nil. Through an array it leads to the array of its items' values.
func valueAt(value json.RawMessage, path string) json.RawMessage {
	var items []json.RawMessage
	if json.Unmarshal(value, &items) == nil && items != nil {
		for i, item := range items {
			items[i] = valueAt(item, path)
		}
		if !slices.ContainsFunc(items, func(item json.RawMessage) bool { return item != nil }) {
			return nil
		}
		list, _ := json.Marshal(items) // each item is valid, and nil is null
		return list
	}
	var object map[string]json.RawMessage
	if json.Unmarshal(value, &object) != nil {
		return nil
	}
	for end := range len(path) { // a key may have dots of its own
		if inner := object[path[:end]]; path[end] == '.' && inner != nil {
			return valueAt(inner, path[end+1:])
		}
	}
	return object[path]
}

func (t *jsonTable) Info() table.Info {
	info := table.Info{Format: t.source.format(), Names: slices.Concat(t.names, t.paths), Clock: t.clock, Warning: t.warning}
	if t.late != nil {
		info.Warning = fmt.Sprintf("only the keys of the first rows were read, and not %q: if one holds times or vertices, move a row that has it to the top", t.late)
	}
	return info
}

func (t *jsonTable) Next() (*table.Row, error) {
	if len(t.ahead) > 0 {
		t.parse(t.ahead[0])
		t.ahead = t.ahead[1:]
		return &t.row, nil
	}
	r, err := t.source.next()
	if err != nil {
		return nil, err
	}
	t.parse(r)
	return &t.row, nil
}

// parse makes a record the table's row.
func (t *jsonTable) parse(r record) {
	t.row = table.Row{Line: r.line, Raw: r.text, Cells: t.row.Cells[:0]}
	values, err := t.values([]byte(r.text))
	if err != nil {
		t.row.Fault = &table.Fault{Reason: "invalid JSON", Detail: err.Error()}
		return
	}
	for _, value := range values {
		t.addCell(string(value))
	}
	if t.row.Empty() {
		t.row.Fault = &table.Fault{Reason: "no values", Detail: "it has none of the keys of the first rows"}
	}
}

// values keeps each value's own text, so that no number passes through a float.
func (t *jsonTable) values(text []byte) ([]json.RawMessage, error) {
	hasNames := t.names != nil
	if hasNames && text[0] != '{' || !hasNames && text[0] != '[' {
		return nil, errors.New("it does not start as the first row does")
	}
	var values []json.RawMessage
	if !hasNames {
		err := json.Unmarshal(text, &values)
		if len(values) > table.MaxColumns {
			return nil, fmt.Errorf("it has more than %d values", table.MaxColumns)
		}
		return values, err
	}
	var object map[string]json.RawMessage
	if err := json.Unmarshal(text, &object); err != nil {
		return nil, err
	}
	values = slices.Grow(values, len(t.names))
	for _, name := range t.names {
		values = append(values, object[name])
		delete(object, name)
	}
	for _, path := range t.paths {
		values = append(values, valueAt(text, path))
	}
	t.noteLateKeys(object)
	return values, nil
}

func (t *jsonTable) noteLateKeys(unread map[string]json.RawMessage) {
	const most = 10
	if len(unread) == 0 || len(t.late) >= most {
		return
	}
	for _, key := range slices.Sorted(maps.Keys(unread)) {
		if key = table.Excerpt(key); len(t.late) < most && !slices.Contains(t.late, key) {
			t.late = append(t.late, key)
		}
	}
}

// addCell appends a valid JSON value to the row, or an empty cell for a key that is missing.
func (t *jsonTable) addCell(value string) {
	column, cell, whole := len(t.row.Cells), value, true
	switch {
	case value == "null":
		cell = ""
	case strings.HasPrefix(value, `"`):
		cell, whole = unquoteJSON(value)
	case strings.HasPrefix(value, "{"), strings.HasPrefix(value, "["):
		t.row.Nested = append(t.row.Nested, column)
	}
	if !whole || t.source.garbled(value) {
		t.row.Garbled = append(t.row.Garbled, column)
	}
	t.row.Cells = append(t.row.Cells, cell)
}

// unquoteJSON returns the text of a valid JSON string, and whether its characters are whole.
// encoding/json turns every half of a surrogate pair into U+FFFD, which would make different labels the same.
func unquoteJSON(quoted string) (text string, whole bool) {
	if !strings.Contains(quoted, `\`) {
		return quoted[1 : len(quoted)-1], true
	}
	if err := json.Unmarshal([]byte(quoted), &text); err != nil {
		return quoted, false
	}
	const replacement = string(utf8.RuneError)
	if !strings.Contains(text, replacement) {
		return text, true
	}
	return text, strings.Contains(quoted, replacement) || strings.Contains(strings.ToLower(quoted), `\ufffd`)
}
