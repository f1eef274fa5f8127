package text

import (
	"io"
	"slices"

	"github.com/tplexdb/tplex/input/internal/table"
)

// A block is some whole lines that were read ahead.
type block struct {
	text  string
	rows  *textTable // over this text alone
	rest  string     // after the rows that were taken
	lines int        // in those rows
}

// Parse stops at a quote that the block does not close, which is a fault here and may be none in the whole text.
func (b *block) Parse(take func(*table.Row) bool) {
	for {
		row, err := b.rows.Next()
		if err != nil || row.Fault != nil || !take(row) {
			return
		}
		b.rest, b.lines = b.rows.rest, b.rows.line
	}
}

// nextBlock returns the text that follows the table's rest.
func (t *textTable) nextBlock() (string, error) {
	if len(t.ahead) > 0 {
		text := t.ahead[0].text
		t.ahead = slices.Delete(t.ahead, 0, 1)
		return text, nil
	}
	if t.aheadErr != nil {
		return "", t.aheadErr
	}
	return t.decoder.block()
}

func (t *textTable) ReadAhead() table.Block {
	if t.aheadErr != nil {
		return nil
	}
	text, err := t.decoder.block()
	if err != nil {
		t.aheadErr = err
		return nil
	}
	atEnd := &decoder{charset: t.decoder.charset, damaged: t.decoder.damaged, err: io.EOF}
	b := &block{text: text, rows: newTextTable(atEnd, text, t.delimiter), rest: text}
	t.ahead = append(t.ahead, b)
	return b
}

func (t *textTable) HasRowsBefore(b table.Block) bool {
	at := slices.IndexFunc(t.ahead, func(ahead *block) bool { return ahead == b })
	return at > 0 || at == 0 && t.rest != ""
}

func (t *textTable) Skip(b table.Block) bool {
	if t.rest != "" || len(t.ahead) == 0 || t.ahead[0] != b {
		return false
	}
	t.rest = t.ahead[0].rest
	t.line += t.ahead[0].lines
	t.ahead = slices.Delete(t.ahead, 0, 1)
	return true
}
