package db

import (
	"bytes"
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// A Clock says what a database's ticks mean. The first ingest fixes it.
type Clock struct {
	Dates bool          // times are dates, and tick 0 is the Unix epoch
	Unit  time.Duration // what a bare 1 means in text
	Tick  time.Duration // the length of one tick
}

var wholeSeconds = Clock{Unit: time.Second, Tick: time.Second}

const (
	maxDecimals  = 18   // the most that a time may need when it is printed in its unit
	decimalScale = 1e18 // ten to the power of maxDecimals
)

func (c Clock) validate() error {
	if c.Unit <= 0 || c.Tick <= 0 {
		return errors.New("a clock's unit and tick must be positive")
	}
	if decimals, exact := c.units(1).FloatPrec(); !exact || decimals > maxDecimals {
		return fmt.Errorf("a tick of %v is no decimal fraction of the unit %v", c.Tick, c.Unit)
	}
	return nil
}

func (c Clock) units(ticks int64) *big.Rat {
	length := big.NewRat(int64(c.Tick), int64(c.Unit))
	return length.Mul(length, big.NewRat(ticks, 1))
}

// Time returns the instant of a tick in UTC, taking tick 0 as the Unix epoch.
func (c Clock) Time(tick int64) time.Time {
	// Both factors are split at 1e9, since their product in nanoseconds may not fit 64 bits.
	seconds, nanos := int64(c.Tick/time.Second), int64(c.Tick%time.Second)
	return time.Unix(tick*seconds+tick/1e9*nanos, tick%1e9*nanos).UTC()
}

// AppendTime appends a tick as the input had it: in RFC 3339, or as an exact number in the unit.
func (c Clock) AppendTime(text []byte, tick int64) []byte {
	if c.Dates {
		return c.Time(tick).AppendFormat(text, time.RFC3339Nano)
	}
	return c.AppendDuration(text, tick)
}

// AppendDuration appends a number of ticks as an exact number in the unit.
func (c Clock) AppendDuration(text []byte, ticks int64) []byte {
	if c.Tick == c.Unit {
		return strconv.AppendInt(text, ticks, 10)
	}
	unit := uint64(c.Unit)
	high, low := bits.Mul64(uint64(max(ticks, -ticks)), uint64(c.Tick))
	if high >= unit { // more than 64 bits of units
		units := c.units(ticks)
		decimals, _ := units.FloatPrec()
		return append(text, units.FloatString(decimals)...)
	}
	if ticks < 0 {
		text = append(text, '-')
	}
	whole, rest := bits.Div64(high, low, unit)
	text = strconv.AppendUint(text, whole, 10)
	if rest == 0 {
		return text
	}
	// A leading 1 keeps the fraction's leading zeros, and then makes way for the point.
	high, low = bits.Mul64(rest, decimalScale)
	fraction, _ := bits.Div64(high, low, unit)
	point := len(text)
	text = strconv.AppendUint(text, decimalScale+fraction, 10)
	text[point] = '.'
	return bytes.TrimRight(text, "0")
}

// ParseDuration returns the ticks in a number of units ("600") or a duration ("10m", "1h30m", "7d").
// It refuses what is negative or no whole number of ticks.
func (c Clock) ParseDuration(text string) (int64, error) {
	nanos, ok := c.nanoseconds(strings.TrimPrefix(text, "-"))
	if !ok {
		return 0, fmt.Errorf("%q is neither a number nor a duration such as 90s, 10m, 2h or 7d", text)
	}
	if strings.HasPrefix(text, "-") {
		return 0, fmt.Errorf("%s is negative", text)
	}
	below, above, err := c.ticks(nanos, text)
	if err == nil && below != above {
		return 0, fmt.Errorf("%s is no whole number of ticks of %v: use %s or %s",
			text, c.Tick, c.AppendDuration(nil, below), c.AppendDuration(nil, above))
	}
	return below, err
}

// ParseTime reads a number in the unit or an ISO 8601 date, which is in UTC unless it names its zone.
// It returns the ticks at or before and at or after that time; they differ if it lies between two.
func (c Clock) ParseTime(text string) (before, after int64, err error) {
	if nanos, ok := c.nanoseconds(strings.TrimPrefix(text, "-")); ok {
		if strings.HasPrefix(text, "-") {
			nanos.Neg(nanos)
		}
		return c.ticks(nanos, text)
	}
	for _, layout := range dateLayouts {
		if t, err := time.Parse(layout, strings.Replace(strings.ToUpper(text), " ", "T", 1)); err == nil {
			nanos := big.NewRat(t.Unix(), 1)
			nanos.Mul(nanos, big.NewRat(1e9, 1))
			return c.ticks(nanos.Add(nanos, big.NewRat(int64(t.Nanosecond()), 1)), text)
		}
	}
	return 0, 0, fmt.Errorf("%q is neither a number nor a date such as 2013-12-03 or 2013-12-03T08:30:00Z", text)
}

var dateLayouts = []string{
	time.RFC3339, "2006-01-02T15:04:05Z0700", "2006-01-02T15:04:05Z07", "2006-01-02T15:04:05",
	"2006-01-02T15:04Z07:00", "2006-01-02T15:04", time.DateOnly,
}

var durationUnits = map[string]time.Duration{
	"ns": time.Nanosecond, "us": time.Microsecond, "µs": time.Microsecond, "ms": time.Millisecond,
	"s": time.Second, "m": time.Minute, "min": time.Minute, "h": time.Hour,
	"d": 24 * time.Hour, "w": 7 * 24 * time.Hour,
}

var durationTerm = regexp.MustCompile(`^((?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d\d?)?)([a-zµ]*)`)

// nanoseconds reads a number, or a sum of numbers with units, exactly.
func (c Clock) nanoseconds(text string) (*big.Rat, bool) {
	sum := new(big.Rat)
	for rest := text; ; {
		match := durationTerm.FindStringSubmatch(rest)
		if match == nil {
			return nil, false
		}
		unit := durationUnits[match[2]]
		if match[1] == text {
			unit = c.Unit
		}
		number, ok := new(big.Rat).SetString(match[1])
		if !ok || unit == 0 {
			return nil, false
		}
		sum.Add(sum, number.Mul(number, big.NewRat(int64(unit), 1)))
		if rest = rest[len(match[0]):]; rest == "" {
			return sum, true
		}
	}
}

func (c Clock) ticks(nanos *big.Rat, text string) (below, above int64, err error) {
	exact := nanos.Quo(nanos, big.NewRat(int64(c.Tick), 1))
	if new(big.Rat).Abs(exact).Cmp(big.NewRat(MaxTime, 1)) > 0 {
		return 0, 0, fmt.Errorf("%s is out of range: the limit is %d ticks", text, int64(MaxTime))
	}
	floor := new(big.Int).Div(exact.Num(), exact.Denom()).Int64()
	if exact.IsInt() {
		return floor, floor, nil
	}
	return floor, floor + 1, nil
}
