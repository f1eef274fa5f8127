package text

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math/bits"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/tplexdb/tplex/input/internal/table"
)

// A textTable splits separated text into rows. It allocates only for each block and for escaped quotes.
// Unlike encoding/csv it knows runs of blanks, lone carriage returns and padding around quotes,
// and it can go on after a quote that is never closed.
type textTable struct {
	decoder   *decoder
	rest      string // whole lines, so that every scan meets a line end
	line      int
	delimiter byte
	pads      [256]bool // bytes to skip before a cell
	stops     [256]bool // bytes that end a cell
	row       table.Row
	statement

	ahead    []*block // the blocks after rest that have been read
	aheadErr error    // what came after those
}

func newTextTable(d *decoder, first string, delimiter byte) *textTable {
	t := &textTable{decoder: d, rest: first, delimiter: delimiter}
	t.pads[' '], t.pads['\t'] = true, delimiter != '\t'
	t.stops['\n'], t.stops['\r'], t.stops['\t'] = true, true, delimiter == table.Blanks
	t.stops[delimiter] = true
	return t
}

// splitText returns a table over the given lines alone.
func splitText(lines string, delimiter byte) *textTable {
	return newTextTable(&decoder{err: io.EOF}, lines, delimiter)
}

func (t *textTable) Info() table.Info {
	format := t.decoder.describe("text separated by " + delimiterName(t.delimiter))
	return table.Info{Format: format, Delimiter: t.delimiter, Clock: t.clock, Warning: t.warning}
}

func (t *textTable) Next() (*table.Row, error) {
	if t.rest == "" {
		var err error
		if t.rest, err = t.nextBlock(); err != nil {
			return nil, err
		}
	}
	if first := t.rest[0]; first == byteOrderMark[0] || first == '\x1a' {
		// Joined files have marks in the middle, and DOS ends a file with Ctrl-Z.
		t.rest = strings.TrimLeft(t.rest, byteOrderMark+"\x1a")
	}
	r := &t.row
	t.line++
	r.Line, r.Fault, r.Garbled = t.line, nil, nil
	end, err := t.split()
	if err != nil {
		return nil, err
	}
	r.Raw, t.rest = t.rest[:end], afterLineEnd(t.rest, end)
	if t.decoder.damaged {
		for column, cell := range r.Cells {
			if t.decoder.garbled(cell) {
				r.Garbled = append(r.Garbled, column)
			}
		}
	}
	return r, nil
}

func afterLineEnd(text string, end int) string {
	if text[end] == '\r' && end+1 < len(text) && text[end+1] == '\n' {
		end++
	}
	return text[end+1:]
}

// split fills the row's cells and returns the offset of its line end.
func (t *textTable) split() (int, error) {
	r, text := &t.row, t.rest
	r.Cells, r.Comment = r.Cells[:0], false
	for i := 0; ; i++ {
		for t.pads[text[i]] {
			i++
		}
		first := text[i]
		if t.delimiter == table.Blanks && isLineEnd(first) {
			return i, nil
		}
		if len(r.Cells) == 0 {
			r.Comment = (first == '#' || first == '%') && !isSheetError(text[i:])
		} else if len(r.Cells) == table.MaxColumns && !r.Comment {
			return t.reject(table.TooManyColumns()), nil
		}
		var cell string
		if first == '"' {
			var err error
			cell, i, err = t.quoted(i)
			if err != nil || r.Fault != nil {
				return i, err
			}
			text = t.rest
		} else {
			start := i
			i = t.cellEnd(text, i)
			cell = text[start:i]
			if cell != "" && (mayBeSpace(first) || mayBeSpace(text[i-1])) {
				cell = strings.TrimSpace(cell)
			}
		}
		r.Cells = append(r.Cells, cell)
		if isLineEnd(text[i]) {
			return i, nil
		}
	}
}

// cellEnd returns the offset of the first byte, from one on, that ends a cell. It tests eight bytes at once (SWAR)
// for the delimiter and for control characters, since the end of a loop over single bytes is a mispredicted branch.
func (t *textTable) cellEnd(text string, i int) int {
	const eachByte = 0x0101010101010101
	for ; i+8 <= len(text); i += 8 {
		word := binary.LittleEndian.Uint64([]byte(text[i : i+8]))
		others := word ^ eachByte*uint64(t.delimiter)
		// (x - n) &^ x has the top bit set in the first byte of x that is below n, and in no byte before it.
		if found := ((word-eachByte*' ')&^word | (others-eachByte)&^others) & (eachByte << 7); found != 0 {
			i += bits.TrailingZeros64(found) / 8
			break
		}
	}
	for !t.stops[text[i]] {
		i++
	}
	return i
}

// isSheetError reports whether text starts with what a spreadsheet writes for a value that it lacks.
func isSheetError(text string) bool {
	return slices.ContainsFunc([]string{"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"},
		func(name string) bool { return strings.HasPrefix(text, name) })
}

func mayBeSpace(b byte) bool { return b <= ' ' || b >= utf8.RuneSelf }

// reject gives up the row's first line, and returns the offset of its end.
func (t *textTable) reject(f *table.Fault) int {
	t.row.Cells, t.row.Fault, t.line = t.row.Cells[:0], f, t.row.Line
	return strings.IndexAny(t.rest, "\r\n")
}

// quoted reads the cell that opens with a quote at start. It returns the offset of the byte that ends it.
func (t *textTable) quoted(start int) (cell string, end int, err error) {
	closing, err := t.closingQuote(start)
	if err != nil {
		return "", 0, err
	}
	breaks := 0
	if closing >= 0 {
		cell, end = t.rest[start+1:closing], closing+1
		if strings.ContainsAny(cell, "\r\n") {
			breaks = strings.Count(cell, "\n") + strings.Count(cell, "\r") - strings.Count(cell, "\r\n")
		}
		for t.pads[t.rest[end]] && !t.stops[t.rest[end]] {
			end++
		}
		if t.stops[t.rest[end]] {
			t.line += breaks
			return strings.ReplaceAll(cell, `""`, `"`), end, nil
		}
	}
	if !t.row.Comment && (closing < 0 || breaks > 0) {
		return "", t.reject(&table.Fault{Reason: "unclosed quote", Detail: "close it, or double it inside a quoted cell"}), nil
	}
	// The quotes are part of the text, as in: "Big" Joe.
	for end = start; !t.stops[t.rest[end]]; {
		end++
	}
	return strings.TrimSpace(t.rest[start:end]), end, nil
}

// closingQuote finds the partner of the quote at start, in later blocks if need be. It returns -1 if there is none.
func (t *textTable) closingQuote(start int) (int, error) {
	for i := start + 1; i < table.MaxLine; i++ {
		if i == len(t.rest) {
			more, err := t.nextBlock()
			if errors.Is(err, io.EOF) {
				break
			}
			if err != nil {
				return 0, fmt.Errorf("after line %d: %w", t.line, err)
			}
			t.rest += more
		}
		if t.row.Comment && isLineEnd(t.rest[i]) {
			break
		}
		if t.rest[i] == '"' {
			if t.rest[i+1] != '"' {
				return i, nil
			}
			i++
		}
	}
	return -1, nil
}
