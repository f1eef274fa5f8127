package sheets

import (
	"bufio"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf16"

	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"

	"github.com/tplexdb/tplex/input/internal/table"
)

// An xmlPart reads one part of a workbook, and never holds more than table.MaxLine bytes of it.
type xmlPart struct {
	file    io.Closer
	limit   io.LimitedReader
	decoder *xml.Decoder
	depth   int
}

func damagedWorkbook(cause error) error {
	return fmt.Errorf("the workbook is damaged (%s): save it again, or as CSV", table.Excerpt(cause.Error()))
}

func (p *officePackage) open(name string) (*xmlPart, error) {
	entry := p.parts[partKey(name)]
	if entry == nil {
		return nil, damagedWorkbook(errors.New(name + " is missing"))
	}
	file, err := entry.Open()
	if err != nil {
		return nil, damagedWorkbook(err)
	}
	part := &xmlPart{file: file}
	part.limit.R = fromUTF16(table.Cancellable(p.ctx, file))
	part.decoder = xml.NewDecoder(&part.limit)
	part.decoder.CharsetReader = fromDeclaredCharset
	return part, nil
}

func (p *xmlPart) close() { p.file.Close() }

// fromUTF16 converts XML to UTF-8 if its first bytes show that it is UTF-16.
func fromUTF16(source io.Reader) io.Reader {
	buffered := bufio.NewReader(source)
	head, _ := buffered.Peek(2) // the next read fails as this one did
	switch string(head) {
	case "\xff\xfe", "<\x00":
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Reader(buffered)
	case "\xfe\xff", "\x00<":
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder().Reader(buffered)
	}
	return buffered
}

func fromDeclaredCharset(name string, source io.Reader) (io.Reader, error) {
	if strings.HasPrefix(strings.ToLower(name), "utf-16") { // or the declaration could not have been read
		return source, nil
	}
	charset, err := htmlindex.Get(name)
	if err != nil {
		return nil, err
	}
	return charset.NewDecoder().Reader(source), nil
}

// token returns the next token, or nil after the last.
func (p *xmlPart) token() (xml.Token, error) {
	p.limit.N = table.MaxLine
	token, err := p.decoder.RawToken()
	switch {
	case p.limit.N == 0:
		return nil, table.ErrLongLine
	case errors.Is(err, io.EOF) && p.depth == 0:
		return nil, nil
	case err != nil:
		return nil, damagedWorkbook(err)
	}
	switch token.(type) {
	case xml.StartElement:
		p.depth++
	case xml.EndElement:
		p.depth--
	}
	if p.depth < 0 {
		return nil, damagedWorkbook(errors.New("an element ends that never began"))
	}
	return token, nil
}

// child returns the next element below the one that is open at the given depth.
func (p *xmlPart) child(depth int) (e xml.StartElement, found bool, err error) {
	for p.depth >= depth {
		token, err := p.token()
		if token == nil {
			return e, false, err
		}
		if start, ok := token.(xml.StartElement); ok {
			return start, true, nil
		}
	}
	return e, false, nil
}

// text consumes the open cell or string, and returns its value without formulas and phonetic hints.
func (p *xmlPart) text() (_ string, isFormula bool, _ error) {
	var text []byte
	var wanted, phonetic bool
	for depth := p.depth; p.depth >= depth; {
		token, err := p.token()
		switch token := token.(type) {
		case nil:
			return "", false, err
		case xml.StartElement:
			isFormula = isFormula || token.Name.Local == "f"
			phonetic = phonetic || token.Name.Local == "rPh"
			wanted = !phonetic && (token.Name.Local == "t" || token.Name.Local == "v")
			if token.Name.Local == "is" { // some writers put the same string in a v before it
				text = text[:0]
			}
		case xml.EndElement:
			wanted = false
		case xml.CharData:
			if wanted {
				text = append(text, token...)
			}
		}
		if len(text) > table.MaxLine {
			return "", false, table.ErrLongLine
		}
	}
	return unescape(string(text)), isFormula, nil
}

// escape matches a character that is written as one or two code units of UTF-16, such as _x000D_.
var escape = regexp.MustCompile(`_x[Dd][89ABab][[:xdigit:]]{2}__x[Dd][C-Fc-f][[:xdigit:]]{2}_|_x[[:xdigit:]]{4}_`)

func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escape.ReplaceAllStringFunc(text, func(escaped string) string {
		var units []uint16
		for _, digits := range strings.Split(escaped, "_x")[1:] {
			unit, _ := strconv.ParseUint(digits[:4], 16, 16)
			units = append(units, uint16(unit))
		}
		if len(units) == 1 && utf16.IsSurrogate(rune(units[0])) {
			return escaped // half of a pair is no character, and labels that differ in it must stay apart
		}
		return string(utf16.Decode(units))
	})
}

func attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}
