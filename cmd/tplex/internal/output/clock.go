package output

import (
	"math"
	"math/big"
	"strconv"
	"time"

	"github.com/tplexdb/tplex/db"
)

// A Clock is a database's clock, and how its times and durations are shown.
type Clock struct {
	db.Clock
	UnitKnown bool           // the unit is more than the default of a second, so people are told "10m" in place of "600"
	zone      *time.Location // nil for UTC
	longTimes bool           // the times of the contacts have more digits than a double keeps
}

// ClockOf returns the Clock that shows a database's times as its input had them.
func ClockOf(info db.Info) Clock {
	c := Clock{Clock: info.Clock, UnitKnown: info.OnCalendar() || info.Clock.Unit != time.Second}
	c.longTimes = info.Contacts > 0 && !c.FitsDouble(info.First, info.Last)
	return c
}

// In returns the Clock that shows times as dates in a zone. It suits a database that is on a calendar.
func (c Clock) In(zone *time.Location) Clock {
	c.Dates = true
	c.zone = zone
	return c
}

// AppendTime appends a tick in RFC 3339, or as an exact number in the unit.
func (c Clock) AppendTime(text []byte, tick int64) []byte {
	if c.zone == nil {
		return c.Clock.AppendTime(text, tick)
	}
	local := c.Time(tick).In(c.zone)
	// Old local times have offsets with seconds. RFC 3339 would drop those, and so name another instant.
	if _, offset := local.Zone(); offset%60 != 0 {
		local = local.In(time.FixedZone("", offset-offset%60))
	}
	return local.AppendFormat(text, time.RFC3339Nano)
}

// AppendJSONTime appends a tick as a value of JSON: a string for a date, and otherwise a number.
func (c Clock) AppendJSONTime(text []byte, tick int64) []byte {
	if !c.Dates {
		return c.AppendTime(text, tick)
	}
	text = append(text, '"')
	return append(c.AppendTime(text, tick), '"')
}

// FormatTime returns what AppendTime appends.
func (c Clock) FormatTime(tick int64) string { return string(c.AppendTime(nil, tick)) }

// HumanDuration returns ticks exactly, in a form that ParseDuration reads:
// as in "1h20m" if the unit is known, and otherwise as a bare number.
func (c Clock) HumanDuration(ticks int64) string {
	if !c.UnitKnown || ticks <= 0 || int64(c.Tick) > math.MaxInt64/ticks {
		return string(c.AppendDuration(nil, ticks))
	}
	var text []byte
	rest := time.Duration(ticks) * c.Tick
	for i, unit := range []time.Duration{24 * time.Hour, time.Hour, time.Minute} {
		if rest >= unit {
			text = append(strconv.AppendInt(text, int64(rest/unit), 10), "dhm"[i])
			rest %= unit
		}
	}
	if rest > 0 {
		text = append(text, rest.String()...)
	}
	return string(text)
}

// decimals returns how many decimals a time may have as a number, and a tick in the last of them:
// ticks of 250ms in a unit of 1s have 2 decimals, and a step of 25.
func (c Clock) decimals() (decimals int, step *big.Int) {
	length := big.NewRat(int64(c.Tick), int64(c.Unit))
	decimals, _ = length.FloatPrec()
	power := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(decimals)), nil)
	return decimals, length.Mul(length, new(big.Rat).SetInt(power)).Num()
}

// FitsDouble reports whether a 64-bit float keeps every digit of the times from first to last. JavaScript,
// R and many other readers of JSON have no other kind of number. Dates are no numbers, and always fit.
func (c Clock) FitsDouble(first, last int64) bool {
	decimals, step := c.decimals()
	bits := 53
	if decimals > 0 {
		bits-- // a decimal fraction falls between two floats, so it needs one to spare
	}
	largest := new(big.Int).Mul(step, big.NewInt(max(last, -first, 0)))
	return c.Dates || largest.BitLen() <= bits
}
