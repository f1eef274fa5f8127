package output

import (
	"bytes"
	"io"
	"regexp"
	"slices"
	"strings"
)

// A escaping says what becomes of each byte of a cell.
type escaping struct {
	escape [256]byte // if not zero, a backslash and this stand for the byte
	quote  [256]bool // the byte puts its cell in double quotes
}

// A dialect is a kind of separated text.
type dialect struct {
	separator      byte
	text, list     escaping
	forSpreadsheet bool // formulas get a leading apostrophe
	forIngest      bool // an ingest must read each label back as it was
}

var (
	tsvQuotes = [256]bool{'"': true}
	csvQuotes = [256]bool{'"': true, ',': true, '\n': true, '\r': true}

	// TSV escapes tabs and line ends, so that cut and awk see one row a line. Yet it quotes as CSV does:
	// pandas, R and DuckDB take a bare double quote to open a string, and swallow the rows that follow.
	tsvResults = dialect{
		separator: '\t',
		text:      escaping{[256]byte{'\\': '\\', '\t': 't', '\n': 'n', '\r': 'r'}, tsvQuotes},
		list:      escaping{[256]byte{'\\': '\\', '\t': 't', '\n': 'n', '\r': 'r', '|': '|'}, tsvQuotes},
	}
	csvResults = dialect{
		separator:      ',',
		text:           escaping{quote: csvQuotes},
		list:           escaping{[256]byte{'\\': '\\', '|': '|'}, csvQuotes},
		forSpreadsheet: true,
	}

	// An ingest knows no backslash escapes, so contacts have only quotes.
	tsvContacts = dialect{separator: '\t', text: escaping{quote: [256]bool{'"': true, '\t': true, '\n': true, '\r': true}}, forIngest: true}
	csvContacts = dialect{separator: ',', text: escaping{quote: csvQuotes}, forSpreadsheet: true, forIngest: true}
)

// delimited encodes TSV and CSV. Each cell is followed by the separator, which endLine takes back.
type delimited struct {
	buffer
	dialect *dialect
	clock   Clock
	columns []Column
}

func newDelimited(w io.Writer, dialect *dialect, clock Clock, columns []Column) *delimited {
	return &delimited{buffer{w: w}, dialect, clock, columns}
}

// withHeader writes what precedes the rows, and returns d.
func (d *delimited) withHeader(comment string, quoteFirstName bool) *delimited {
	d.add(comment)
	for i, column := range d.columns {
		d.cell(&d.dialect.text, i == 0 && quoteFirstName, column.Name)
	}
	d.endLine()
	return d
}

func (d *delimited) text(_ int, value string) {
	if !d.dialect.forIngest {
		d.cell(&d.dialect.text, false, value)
		return
	}
	if d.dialect.forSpreadsheet && strings.HasPrefix(value, "'") && needsGuard(value) {
		value = "'" + value
	}
	d.cell(&d.dialect.text, wouldBeMisread(value), value)
}

func (d *delimited) list(_ int, values []string) { d.cell(&d.dialect.list, false, values...) }

func (d *delimited) null(int) { d.cell(&d.dialect.text, false) }

func (d *delimited) scalar(column int, value int64) {
	d.out = appendScalar(d.out, d.clock, d.columns[column].Kind, value)
	d.out = append(d.out, d.dialect.separator)
}

// cell writes values joined by bars, in quotes if they need them or if quote is set.
func (d *delimited) cell(s *escaping, quote bool, values ...string) {
	out := d.out
	start := len(out)
	for i, value := range values {
		if i > 0 {
			out = append(out, '|')
		}
		for _, b := range []byte(value) {
			if escaped := s.escape[b]; escaped != 0 {
				out = append(out, '\\', escaped)
				continue
			}
			quote = quote || s.quote[b]
			out = append(out, b)
		}
	}
	if d.dialect.forSpreadsheet && isFormula(out[start:]) {
		out = slices.Insert(out, start, '\'')
	}
	// Readers skip a blank line, so a row's only cell must not be bare if it is empty.
	if quote || len(out) == start && len(d.columns) == 1 {
		out = quoteFrom(out, start)
	}
	out = append(out, d.dialect.separator)
	d.out = out
}

func (d *delimited) endLine() { d.out[len(d.out)-1] = '\n' }

func (d *delimited) endRow() error {
	d.endLine()
	return d.flushIfFull()
}

func (d *delimited) close() error { return d.flush() }

var negativeNumber = regexp.MustCompile(`^-\d+(\.\d+)?$`)

// isFormula reports whether a spreadsheet might evaluate a cell.
func isFormula(cell []byte) bool { return startsFormula(cell) && !negativeNumber.Match(cell) }

func startsFormula(cell []byte) bool {
	cell = bytes.TrimLeft(cell, " \n")
	return len(cell) > 0 && strings.IndexByte("=+-@\t\r", cell[0]) >= 0
}

// quoteFrom puts text[start:] in double quotes, and doubles those within it.
func quoteFrom(text []byte, start int) []byte {
	end := len(text)
	text = append(text, '"')
	for _, b := range text[start:end] {
		if b == '"' {
			text = append(text, '"')
		}
		text = append(text, b)
	}
	text = append(text, '"')
	return append(text[:start], text[end:]...)
}
