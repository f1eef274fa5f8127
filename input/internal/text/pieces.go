package text

import (
	"io"
	"slices"

	"github.com/tplexdb/tplex/input/internal/table"
)

// A piece is a block of text that was read ahead.
type piece struct {
	text  string
	rows  *textTable // over this text alone
	rest  string     // after the rows that were taken
	lines int        // in those rows
}

// Read stops at a quote that the piece does not close, which is a fault here and may be none in the whole text.
func (p *piece) Read(take func(*table.Row) bool) {
	for {
		row, err := p.rows.Next()
		if err != nil || row.Fault != nil || !take(row) {
			return
		}
		p.rest, p.lines = p.rows.rest, p.rows.line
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

func (t *textTable) NextPiece() table.Piece {
	if t.aheadErr != nil {
		return nil
	}
	text, err := t.decoder.block()
	if err != nil {
		t.aheadErr = err
		return nil
	}
	atEnd := &decoder{charset: t.decoder.charset, damaged: t.decoder.damaged, err: io.EOF}
	p := &piece{text: text, rows: newTextTable(atEnd, text, t.delimiter), rest: text}
	t.ahead = append(t.ahead, p)
	return p
}

func (t *textTable) IsBefore(p table.Piece) bool {
	at := slices.IndexFunc(t.ahead, func(ahead *piece) bool { return ahead == p })
	return at > 0 || at == 0 && t.rest != ""
}

func (t *textTable) Skip(p table.Piece) bool {
	if t.rest != "" || len(t.ahead) == 0 || t.ahead[0] != p {
		return false
	}
	t.rest = t.ahead[0].rest
	t.line += t.ahead[0].lines
	t.ahead = slices.Delete(t.ahead, 0, 1)
	return true
}
