package parquet

import (
	"cmp"
	"encoding/json"
	"math/bits"
	"unicode/utf8"

	"github.com/parquet-go/parquet-go/format"

	"github.com/tplexdb/tplex/input/internal/table"
)

// A chunkReader reads the cells of one column, from its chunk in one row group after another.
//
// Nulls and lists are encoded as in Dremel (Melnik et al., 2010).
// A page has an entry for each value and for each null. An entry's definition level says whether it has a value.
// In a column of lists, its repetition level is 0 if it starts a row, and 1 if it adds to the list.
type chunkReader struct {
	column   *column
	position int  // of the column in a row
	typed    bool // its cells are not spelled
	pages    *pageSource

	chunk  *chunk
	offset int64 // of the next page
	unread int64 // entries in the pages from there on

	dictionary     *dictionary
	dictionaryHeld int64 // bytes of memory
	rowBegun       bool  // the repetition level of the next entry has been read, and was 0
	openPage
}

// An openPage is what is left of the page that is being read.
type openPage struct {
	held        int64 // bytes of memory
	left        int32 // entries
	repetitions numbers
	definitions numbers
	encoding    format.Encoding
	encoded     cursor // its values
	values      values // nil until the first is needed, since a page of nulls may lack even their header
}

// start moves on to the column's chunk in a row group.
func (r *chunkReader) start(group rowGroup) (err error) {
	r.release()
	if r.chunk, err = group.chunkOf(r.column); err != nil {
		return err
	}
	r.offset, r.unread, r.rowBegun = r.chunk.DataOffset, r.chunk.Values, false
	if first := r.chunk.DictionaryOffset; first > 0 { // writers put 0 for none
		r.offset = min(first, cmp.Or(r.offset, first))
	}
	return nil
}

// release drops the page and the dictionary.
func (r *chunkReader) release() {
	r.pages.held -= r.held + r.dictionaryHeld
	r.openPage, r.dictionary, r.dictionaryHeld = openPage{}, nil, 0
}

func (r *chunkReader) finished() bool { return r.left == 0 && r.unread == 0 }

func (r *chunkReader) nextTyped() (table.Typed, error) {
	value, present, err := r.nextEntry()
	if err != nil || !present {
		return table.Typed{}, err
	}
	return r.column.decode(value), nil
}

// appendCell appends the text of the next row's cell.
func (r *chunkReader) appendCell(text []byte) ([]byte, error) {
	if r.column.isList {
		return r.appendList(text)
	}
	value, present, err := r.nextEntry()
	if err != nil || !present {
		return text, err
	}
	return r.column.spell(text, value), nil
}

// appendList appends a list as JSON, without its nulls. One that has nothing else is an empty cell.
func (r *chunkReader) appendList(text []byte) ([]byte, error) {
	if !r.rowBegun {
		continues, err := r.continuesList()
		if err != nil {
			return nil, err
		}
		if continues {
			return nil, damaged("%s starts inside a list", r.column.name)
		}
	}
	start, opener := len(text), byte('[')
	for entries, continues := 0, true; continues; entries++ {
		value, present, err := r.nextEntry()
		if err != nil {
			return nil, err
		}
		if present {
			text = appendJSONString(append(text, opener), r.column.spell(nil, value))
			opener = ','
		}
		if max(entries, len(text)-start) > table.MaxLine {
			return nil, table.ErrLongLine
		}
		if continues, err = r.continuesList(); err != nil {
			return nil, err
		}
	}
	r.rowBegun = true
	if len(text) == start {
		return text, nil
	}
	return append(text, ']'), nil
}

func appendJSONString(text, item []byte) []byte {
	quoted, err := json.Marshal(string(item))
	if err != nil || !utf8.Valid(item) {
		return append(text, item...) // so that the cell is seen to be garbled
	}
	return append(text, quoted...)
}

// continuesList reads the repetition level of the next entry, if there is one.
func (r *chunkReader) continuesList() (bool, error) {
	if r.finished() {
		return false, nil
	}
	if err := r.fill(); err != nil {
		return false, err
	}
	level, err := r.repetitions.next()
	return level != 0, err
}

// nextEntry returns a value that is valid until the next call.
func (r *chunkReader) nextEntry() (value []byte, present bool, err error) {
	if err := r.fill(); err != nil {
		return nil, false, err
	}
	r.left--
	if r.column.present > 0 {
		level, err := r.definitions.next()
		if err != nil || level < r.column.present {
			return nil, false, err
		}
		if level > r.column.present {
			return nil, false, damaged("%s has an impossible level", r.column.name)
		}
	}
	if r.values == nil {
		if r.values, err = openValues(r.encoded, r.encoding, r.column, r.dictionary); err != nil {
			return nil, false, err
		}
	}
	value, err = r.values.next()
	return value, true, err
}

// fill reads pages until one has an entry left.
func (r *chunkReader) fill() error {
	for r.left == 0 {
		if r.unread == 0 {
			return damaged("%s has fewer values than there are rows", r.column.name)
		}
		r.pages.held -= r.held
		r.openPage = openPage{}
		p, err := r.pages.read(r.offset, r.chunk)
		if err != nil {
			return err
		}
		r.offset = p.end
		if err := r.begin(p); err != nil {
			return err
		}
		if r.left < 0 || int64(r.left) > r.unread {
			return damaged("a page of %s has too many values", r.column.name)
		}
		r.unread -= int64(r.left)
	}
	return nil
}

func (r *chunkReader) begin(p page) (err error) {
	switch {
	case p.Type == format.DictionaryPage && p.DictionaryPageHeader.Valid && r.dictionary == nil:
		r.dictionaryHeld = p.size()
		r.dictionary, err = newDictionary(p.content, r.column, int(p.DictionaryPageHeader.V.NumValues))
		return err
	case p.Type == format.DataPage && p.DataPageHeader.Valid:
		r.held = p.size()
		return r.beginV1(p.DataPageHeader.V, p.content)
	case p.Type == format.DataPageV2 && p.DataPageHeaderV2.Valid:
		r.held = p.size()
		return r.beginV2(p.DataPageHeaderV2.V, p.levels, p.content)
	case p.Type == format.IndexPage:
		r.held = p.size()
		return nil
	}
	return damaged("%s has a page of an unexpected kind", r.column.name)
}

// beginV1 starts on a page that has its levels and its values in one piece.
func (r *chunkReader) beginV1(h format.DataPageHeader, content cursor) (err error) {
	r.left = h.NumValues
	if r.left <= 0 {
		return nil
	}
	if r.column.isList {
		if r.repetitions, err = takeLevels(&content, h.RepetitionLevelEncoding, 1, int64(r.left)); err != nil {
			return err
		}
	}
	if r.column.present > 0 {
		if r.definitions, err = takeLevels(&content, h.DefinitionLevelEncoding, bits.Len64(r.column.present), int64(r.left)); err != nil {
			return err
		}
	}
	r.encoding, r.encoded = h.Encoding, content
	return nil
}

// beginV2 starts on a page that keeps its levels apart.
func (r *chunkReader) beginV2(h format.DataPageHeaderV2, levels, content cursor) error {
	r.left = h.NumValues
	repetitions, err := levels.take(int64(h.RepetitionLevelsByteLength))
	if err != nil {
		return err
	}
	r.repetitions = &runs{rest: repetitions, width: 1}
	r.definitions = &runs{rest: levels, width: bits.Len64(r.column.present)}
	r.encoding, r.encoded = h.Encoding, content
	return nil
}
