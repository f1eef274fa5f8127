package times

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/internal/calendar"
)

const (
	maxDecimals = calendar.MaxDecimals
	fractionOne = 1e18
)

// A decimal is an exact number of units, with maxDecimals places.
type decimal struct {
	whole    uint64 // math.MaxUint64 stands for anything too large
	fraction uint64 // in 1/fractionOne
	negative bool
}

func isDigit(b byte) bool { return b-'0' <= 9 }

// parseWhole reads the commonest kind of time: a few digits and nothing else.
func parseWhole(text string) (n uint64, ok bool) {
	for i := range len(text) {
		if !isDigit(text[i]) {
			return 0, false
		}
		n = n*10 + uint64(text[i]-'0')
	}
	return n, text != "" && len(text) < 20
}

// parseDecimal reads a number with an optional sign, groups of thousands, fraction and exponent.
// The point is '.' or ','.
func parseDecimal(text string, point byte) (decimal, bool) {
	text, negative := cutSign(text)
	if text == "" || !isDigit(text[0]) && text[0] != point {
		return decimal{}, false
	}
	text, exponent, ok := cutExponent(text)
	if !ok {
		return decimal{}, false
	}
	whole, fraction := text, ""
	if i := strings.IndexByte(text, point); i >= 0 {
		whole, fraction = text[:i], text[i+1:]
	}
	if !table.AllDigits(whole) {
		whole, ok = ungroup(whole)
	}
	if !ok || !table.AllDigits(fraction) || len(whole)+len(fraction) == 0 {
		return decimal{}, false
	}
	d := fromDigits(whole+fraction, len(whole)+exponent)
	d.negative = negative
	return d, true
}

func cutSign(text string) (rest string, negative bool) {
	if rest, found := strings.CutPrefix(text, "-"); found {
		return rest, true
	}
	if rest, found := strings.CutPrefix(text, "−"); found {
		return rest, true
	}
	return strings.TrimPrefix(text, "+"), false
}

func cutExponent(text string) (rest string, exponent int, ok bool) {
	e := max(strings.IndexByte(text, 'e'), strings.IndexByte(text, 'E'))
	if e < 0 {
		return text, 0, true
	}
	power, err := strconv.ParseInt(text[e+1:], 10, 8)
	return text[:e], int(power), err == nil
}

// fromDigits returns the number that has the given digits, of which the first places stand before its point.
func fromDigits(digits string, places int) (d decimal) {
	digit := func(i int) uint64 {
		if i < 0 || i >= len(digits) {
			return 0
		}
		return uint64(digits[i] - '0')
	}
	for i := range places {
		if d.whole >= math.MaxUint64/10 {
			d.whole = math.MaxUint64
			break
		}
		d.whole = d.whole*10 + digit(i)
	}
	for i := range maxDecimals {
		d.fraction = d.fraction*10 + digit(places+i)
	}
	for i := places + maxDecimals; i < len(digits); i++ {
		if digit(i) != 0 {
			d.fraction |= 1 // finer than any tick, so that the time counts as rounded
		}
	}
	return d
}

// ungroup removes the marks between groups of thousands.
func ungroup(text string) (string, bool) {
	rest := strings.TrimLeft(text, "0123456789")
	mark, _ := utf8.DecodeRuneInString(rest)
	lead := len(text) - len(rest)
	if lead < 1 || lead > 3 || text[0] == '0' || !strings.ContainsRune(",. '’_\u00a0\u202f", mark) {
		return "", false
	}
	groups := strings.Split(text, string(mark))
	for _, group := range groups[1:] {
		if len(group) != 3 || !table.AllDigits(group) {
			return "", false
		}
	}
	return strings.Join(groups, ""), true
}

func (d decimal) float() float64 {
	size := float64(d.whole) + float64(d.fraction)/fractionOne
	if d.negative {
		return -size
	}
	return size
}

// ticks converts a number of units, rounding down. It fails beyond db.MaxTime.
func (d decimal) ticks(unit, tick time.Duration) (ticks int64, exact, ok bool) {
	high, low := bits.Mul64(d.fraction, uint64(unit))
	nanos, belowNano := bits.Div64(high, low, fractionOne)
	high, low = bits.Mul64(d.whole, uint64(unit))
	low, carry := bits.Add64(low, nanos, 0)
	high += carry
	if high >= uint64(tick) || d.whole == math.MaxUint64 {
		return 0, false, false
	}
	size, belowTick := bits.Div64(high, low, uint64(tick))
	exact = belowNano == 0 && belowTick == 0
	switch {
	case size > db.MaxTime:
		return 0, false, false
	case !d.negative:
		return int64(size), exact, true
	case exact:
		return -int64(size), true, true
	}
	return -int64(size) - 1, false, size < db.MaxTime
}

// plus adds a length of time, which is not negative, to a number of units.
func (d decimal) plus(unit time.Duration, length decimal, lengthUnit time.Duration) (decimal, bool) {
	if unit == lengthUnit && !d.negative && !length.negative && max(d.whole, length.whole) <= db.MaxTime {
		fraction := d.fraction + length.fraction
		return decimal{whole: d.whole + length.whole + fraction/fractionOne, fraction: fraction % fractionOne}, true
	}
	sum := length.rat()
	sum.Mul(sum, big.NewRat(int64(lengthUnit), int64(unit)))
	return parseDecimal(sum.Add(sum, d.rat()).FloatString(maxDecimals), '.')
}

func (d decimal) rat() *big.Rat {
	r := big.NewRat(int64(d.fraction), fractionOne)
	r.Add(r, new(big.Rat).SetUint64(d.whole))
	if d.negative {
		r.Neg(r)
	}
	return r
}

func (d decimal) less(other decimal) bool {
	size := cmp.Or(cmp.Compare(d.whole, other.whole), cmp.Compare(d.fraction, other.fraction))
	if d.negative != other.negative {
		return d.negative && d.float() != other.float()
	}
	if d.negative {
		return size > 0
	}
	return size < 0
}
