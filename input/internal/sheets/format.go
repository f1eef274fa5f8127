package sheets

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A numberFormat says how cells show their values, as ECMA-376 §18.8.31 describes. The zero value is General.
//
// Its code has up to four sections, separated by semicolons: for positive numbers, negative ones, zero and text.
// Conditions in brackets may choose the sections for numbers otherwise.
type numberFormat struct {
	kind    formatKind
	numbers []section
	forText *section // nil unless it adds something to text
}

// A formatKind is what a format makes of a number. Of those that its symbols suggest, the last in this order holds.
type formatKind int

const (
	plainNumber formatKind = iota
	month                  // m alone; beside other symbols it is the month or the minutes that they call for
	timeOfDay
	date
	elapsedTime // its hours may pass 24
)

// A section is a pattern for some of a format's values.
type section struct {
	tokens    []token
	condition string // such as <=9999999
	measures  bool   // it shows a quantity: with decimals, thousands, a percentage, an exponent or a fraction
}

// A token is literal text, or else a placeholder for a part of the value.
type token struct {
	literal     string
	placeholder byte // 0, # or ? for a digit; @ for all of the value
}

// builtInFormat returns a format of ECMA-376 §18.8.30, which workbooks name by its id alone.
// Those that are dates in some languages and times in others are times here: with a day, a time shows as a date anyway.
func builtInFormat(id string) numberFormat {
	n, _ := strconv.Atoi(id)
	within := func(first, last int) bool { return first <= n && n <= last }
	switch {
	case n == 46, n == 79:
		return numberFormat{kind: elapsedTime}
	case within(18, 21), within(32, 35), within(45, 47), within(52, 53), within(55, 56), within(75, 76), within(78, 80):
		return numberFormat{kind: timeOfDay}
	case within(14, 22), within(27, 36), within(50, 58), within(71, 81):
		return numberFormat{kind: date}
	}
	return numberFormat{}
}

// maxFormatCode is the length of the longest code that a spreadsheet accepts, in bytes.
const maxFormatCode = 4 * 255

func parseNumberFormat(code string) (f numberFormat) {
	if len(code) > maxFormatCode {
		return f
	}
	for p := (formatParser{rest: code}); p.rest != ""; {
		s := p.section()
		f.kind = max(f.kind, p.kind)
		switch {
		case !p.holdsText:
			f.numbers = append(f.numbers, s)
		case len(s.tokens) > 1:
			f.forText = &s
		}
	}
	if f.kind == month {
		f.kind = date
	}
	return f
}

// A formatParser consumes a code from the left.
type formatParser struct {
	rest      string
	current   section
	kind      formatKind
	holdsText bool // the current section is the one for text
}

// section consumes up to the next semicolon.
func (p *formatParser) section() section {
	p.current, p.holdsText = section{}, false
	for p.rest != "" && !p.accept(";") {
		p.symbol()
	}
	return p.current
}

func (p *formatParser) accept(prefix string) bool {
	found := len(p.rest) >= len(prefix) && strings.EqualFold(p.rest[:len(prefix)], prefix)
	if found {
		p.rest = p.rest[len(prefix):]
	}
	return found
}

func (p *formatParser) character() string {
	_, size := utf8.DecodeRuneInString(p.rest)
	character := p.rest[:size]
	p.rest = p.rest[size:]
	return character
}

// until consumes a closing mark, and returns what stands before it.
func (p *formatParser) until(closing string) (inside string) {
	inside, p.rest, _ = strings.Cut(p.rest, closing)
	return inside
}

func (p *formatParser) add(next token) { p.current.tokens = append(p.current.tokens, next) }

func (p *formatParser) symbol() {
	switch {
	case p.accept(`"`):
		p.add(token{literal: p.until(`"`)})
	case p.accept(`\`), p.accept("!"):
		p.add(token{literal: p.character()})
	case p.accept("_"), p.accept("*"): // room for a character, or a row of them to fill the cell
		p.character()
	case p.accept("["):
		p.bracket(p.until("]"))
	case p.accept("General"), p.accept("G/標準"), p.accept("G/通用格式"), p.accept("G/표준"):
		p.add(token{placeholder: '@'})
	case p.accept("@"):
		p.holdsText = true
		p.add(token{placeholder: '@'})
	case p.accept("E+"), p.accept("E-"):
		p.current.measures = true
	case p.accept("AM/PM"), p.accept("A/P"):
		p.kind = max(p.kind, timeOfDay)
	default:
		p.plainSymbol(p.character())
	}
}

func (p *formatParser) plainSymbol(character string) {
	isIn := func(set string) bool { return strings.Contains(set, strings.ToLower(character)) }
	switch {
	case isIn("0#?"):
		p.add(token{placeholder: character[0]})
	case isIn(".,%/"):
		p.current.measures = true
	case isIn("ydวดป"), isIn("eb") && !p.current.hasPlaceholder(): // e and b are the years of eras
		p.kind = max(p.kind, date)
	case isIn("hsชนท"):
		p.kind = max(p.kind, timeOfDay)
	case isIn("m"):
		p.kind = max(p.kind, month)
	default:
		p.add(token{literal: character})
	}
}

// bracket reads a condition, a currency or an elapsed unit. Colors and languages change no text that matters.
func (p *formatParser) bracket(inside string) {
	switch {
	case inside == "":
	case strings.ContainsAny(inside[:1], "<=>"):
		p.current.condition = inside
	case inside[0] == '$':
		currency, _, _ := strings.Cut(inside[1:], "-")
		p.add(token{literal: currency})
	case strings.Trim(strings.ToLower(inside), "hms") == "":
		p.kind = elapsedTime
	}
}

func (s section) hasPlaceholder() bool {
	return slices.ContainsFunc(s.tokens, func(t token) bool { return t.placeholder != 0 })
}

func (s section) hasWords() bool {
	return slices.ContainsFunc(s.tokens, func(t token) bool { return strings.ContainsFunc(t.literal, unicode.IsLetter) })
}

// sectionFor returns the section that shows a number: the first whose condition it meets, or else the last.
func (f numberFormat) sectionFor(number float64) (s section) {
	usual := []string{">0", "<0", "=0"}
	if len(f.numbers) == 2 {
		usual[0] = ">=0"
	}
	for i := range min(len(f.numbers), len(usual)) {
		s = f.numbers[i]
		if meets(number, cmp.Or(s.condition, usual[i])) {
			break
		}
	}
	return s
}

func meets(number float64, condition string) bool {
	operand := strings.TrimLeft(condition, "<=>")
	operator := condition[:len(condition)-len(operand)]
	bound, _ := strconv.ParseFloat(strings.TrimSpace(operand), 64)
	switch {
	case number < bound:
		return strings.Contains(operator, "<")
	case number > bound:
		return strings.Contains(operator, ">")
	}
	return strings.Contains(operator, "=")
}
