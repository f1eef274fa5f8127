// Package text reads separated text and JSON as tables, in any encoding.
package text

import (
	"errors"
	"io"
	"strings"

	"github.com/tplexdb/tplex/input/internal/table"
)

// Options settle what a file leaves open.
type Options struct {
	Charset   Charset
	Delimiter byte     // 0 to detect it
	Paths     []string // names such as data.wearer, which become columns if they lead into the objects of JSON

	// These two help to detect the delimiter.
	MinWidth int               // the fewest columns that a useful table has
	IsTime   func(string) bool // nil if the table needs no times
}

// Open returns the table in a stream of text.
func Open(source io.Reader, o Options) (table.Table, error) {
	d, err := newDecoder(source, o.Charset)
	if err != nil {
		return nil, err
	}
	array, err := findJSONArray(d)
	if err != nil {
		return nil, err
	}
	if array != nil && o.Delimiter == 0 {
		return newJSONTable(array, o.Paths)
	}
	first, err := d.block()
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	first = strings.TrimLeft(first, byteOrderMark)
	if o.Delimiter == 0 && looksLikeJSON(first) {
		return openJSON(d, first, o.Paths)
	}
	if o.Delimiter == 0 && commentedJSON.MatchString(first) {
		return nil, errors.New("it starts with a comment, which JSON does not allow: remove it")
	}
	if graph, err := openGraph(d, first); graph != nil || err != nil {
		return graph, err
	}
	delimiter := o.Delimiter
	if delimiter == 0 {
		if delimiter, first, err = findDelimiter(d, first, o); err != nil {
			return nil, err
		}
	}
	t := newTextTable(d, first, delimiter)
	if t.clock, err = statedClock(first); err != nil {
		return nil, table.AtLine(1, err)
	}
	return asExport(t)
}

// findDelimiter reads on until the lines hold more than comments. It returns all that were read.
func findDelimiter(d *decoder, lines string, o Options) (byte, string, error) {
	for {
		delimiter, hasRows := detectDelimiter(lines, o)
		if hasRows || len(lines) > table.MaxLine {
			return delimiter, lines, nil
		}
		more, err := d.block()
		if errors.Is(err, io.EOF) {
			return delimiter, lines, nil
		}
		if err != nil {
			return 0, "", err
		}
		lines += more
	}
}

// statedClock reads the first line of an export, such as
//
//	# tplex: --time-unit 1ms --resolution 1ms
func statedClock(lines string) (table.StatedClock, error) {
	const mark = "# tplex: "
	if !strings.HasPrefix(lines, mark+"--") {
		return table.StatedClock{}, nil
	}
	line := lines[len(mark):strings.IndexAny(lines, "\r\n")]
	return table.ParseStatedClock(strings.TrimRight(line, delimiters)) // a spreadsheet pads the line with them
}

// Split returns the cells of one line.
func Split(line string, delimiter byte) []string {
	r, err := splitText(line+"\n", delimiter).Next()
	if err != nil {
		return nil
	}
	return r.Cells
}
