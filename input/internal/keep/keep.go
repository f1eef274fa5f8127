// Package keep reads the conditions of --keep, and tests cells against them.
package keep

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/tplexdb/tplex/input/internal/labels"
	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/internal/calendar"
)

// A Condition compares the cells of one column with a value.
type Condition struct {
	Text     string // as it was given
	Column   string
	operator string
	value    string
	kind     kind
	number   float64
	instant  time.Time
	wholeDay bool // the value is a date without a time of day, so cells are compared by their day
	zone     *time.Location
}

// A kind is what the value is, and so what the cells must be.
type kind string

const (
	text      kind = "text"
	number    kind = "number"
	date      kind = "date"
	timeOfDay kind = "time of day"
)

var grammar = regexp.MustCompile(`(?s)^([^<>=!]+)(<=|>=|!=|==|<|>|=)([^<>=].*|)$`)

// Parse reads a condition such as metres<=4. A value in quotes is text, whatever it looks like.
// Dates without a zone are in the given one.
func Parse(condition string, zone *time.Location) (Condition, error) {
	match := grammar.FindStringSubmatch(condition)
	if match == nil || strings.TrimSpace(match[1]) == "" {
		return Condition{}, fmt.Errorf("--keep %q is no condition: write a column, one of < <= = != >= > and a value, as in --keep 'metres<=4'", condition)
	}
	c := Condition{Text: condition, operator: match[2], kind: text, zone: zone}
	c.Column, _ = unquote(strings.TrimSpace(match[1]))
	value, quoted := unquote(strings.TrimSpace(match[3]))
	c.value = labels.Normal(value)
	if quoted {
		return c, nil
	}
	c.readValue(value)
	// As text, 10 would come before 4m.
	if c.kind == text && strings.ContainsAny(c.operator, "<>") && (value == "" || strings.ContainsAny(value[:1], "0123456789-+.")) {
		return c, fmt.Errorf("--keep %q: %q is no number and no date such as 2013-12-03; to compare it as text, put it in quotes", condition, value)
	}
	return c, nil
}

// readValue gives the condition the first kind that its value can be read as, if that is not text.
func (c *Condition) readValue(value string) {
	if n, ok := parseNumber(value, false); ok && !math.IsInf(n, 0) {
		c.kind, c.number = number, n
		return
	}
	if start, _, err := calendar.Day(value, c.zone); err == nil {
		c.kind, c.instant, c.wholeDay = date, start, true
		return
	}
	if instant, ok := parseDate(value, c.zone); ok {
		c.kind, c.instant = date, instant
		return
	}
	if instant, ok := parseTimeOfDay(value); ok {
		c.kind, c.instant = timeOfDay, instant
	}
}

func unquote(text string) (_ string, quoted bool) {
	if len(text) >= 2 && text[0] == text[len(text)-1] && (text[0] == '"' || text[0] == '\'') {
		return text[1 : len(text)-1], true
	}
	return text, false
}

// Holds reports whether a cell meets the condition. A comma in a number is a decimal mark
// unless it may separate thousands; decimalComma says that it never does.
func (c *Condition) Holds(cell string, decimalComma bool) (bool, *table.Fault) {
	order, ok := c.compare(cell, decimalComma)
	if !ok {
		return false, table.Faultf("cell that --keep cannot compare", "%q is no %s, which %s needs; a value in quotes is compared as text",
			table.Excerpt(cell), c.kind, c.Text)
	}
	symbol := [...]string{"<", "=", ">"}[order+1]
	if c.operator == "!=" {
		return symbol != "=", nil
	}
	return strings.Contains(c.operator, symbol), nil
}

func (c *Condition) compare(cell string, decimalComma bool) (order int, ok bool) {
	switch c.kind {
	case number:
		n, ok := parseNumber(cell, decimalComma)
		if ok && n == c.number {
			return compareLongIntegers(cell, c.value), true
		}
		return cmp.Compare(n, c.number), ok
	case date:
		instant, ok := parseDate(cell, c.zone)
		if c.wholeDay && instant.In(c.zone).Format(time.DateOnly) == c.instant.In(c.zone).Format(time.DateOnly) {
			return 0, ok
		}
		return instant.Compare(c.instant), ok
	case timeOfDay:
		instant, ok := parseTimeOfDay(cell)
		return instant.Compare(c.instant), ok
	}
	return strings.Compare(labels.Normal(cell), c.value), true
}

// compareLongIntegers orders two numbers that are equal as floats, as long ids and nanoseconds may be.
func compareLongIntegers(a, b string) int {
	const exactDigits, mostDigits = 15, 400
	if len(a) <= exactDigits || len(a) > mostDigits {
		return 0
	}
	x, isIntegerA := new(big.Int).SetString(a, 10)
	y, isIntegerB := new(big.Int).SetString(b, 10)
	if !isIntegerA || !isIntegerB {
		return 0
	}
	return x.Cmp(y)
}

func parseNumber(text string, decimalComma bool) (float64, bool) {
	text = strings.Replace(strings.TrimSpace(text), "−", "-", 1)
	if whole, fraction, found := strings.Cut(text, ","); found {
		mayBeThousands := len(fraction) == 3 && strings.TrimLeft(whole, "-") != "0"
		if mayBeThousands && !decimalComma {
			return 0, false
		}
		text = whole + "." + fraction
	}
	n, err := strconv.ParseFloat(text, 64)
	return n, err == nil && !math.IsNaN(n) && !strings.ContainsAny(text, "xX_")
}

func parseDate(text string, zone *time.Location) (time.Time, bool) {
	instant, err := calendar.Instant(text, zone)
	return instant, err == nil
}

func parseTimeOfDay(text string) (time.Time, bool) {
	if !calendar.IsTimeOfDay(text) {
		return time.Time{}, false
	}
	return parseDate("1970-01-01 "+text, time.UTC)
}
