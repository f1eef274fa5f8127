package parquet

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/internal/calendar"
)

const secondsPerDay = 24 * 60 * 60

// dateType returns the type of values that stand for dates.
func dateType(date func(value []byte) calendar.Date) valueType {
	return valueType{
		spell:  func(text, v []byte) []byte { return date(v).Append(text) },
		decode: func(v []byte) table.Typed { return table.Typed{IsDate: true, Date: date(v)} },
	}
}

// timestampType returns the type of counts of a unit since 1970. The unit divides a second, or is a multiple of one.
func timestampType(unit time.Duration, inUTC bool) valueType {
	perSecond, secondsEach := int64(max(1, time.Second/unit)), int64(max(1, unit/time.Second))
	return dateType(func(v []byte) calendar.Date {
		count := signed(v)
		wall := time.Unix(count/perSecond*secondsEach, count%perSecond*int64(unit))
		return calendar.Date{Wall: wall.UTC(), Timed: true, Zoned: inUTC}
	})
}

// dayType returns the type of integers that each stand for a day, which is given as months and days since 1970.
func dayType(since1970 func(n int) (months, days int)) valueType {
	return dateType(func(v []byte) calendar.Date {
		months, days := since1970(int(signed(v)))
		return calendar.Date{Wall: time.Date(1970, time.January+time.Month(months), 1+days, 0, 0, 0, 0, time.UTC)}
	})
}

func countsDays(n int) (months, days int) { return 0, n }

// int96Date reads the instant that Spark, Hive and Impala store as the nanoseconds of a day and its Julian number.
func int96Date(v []byte) calendar.Date {
	const julian1970 = 2440588
	nanos, day := signed(v[:8]), signed(v[8:])
	return calendar.Date{Wall: time.Unix((day-julian1970)*secondsPerDay, nanos).UTC(), Timed: true, Zoned: true}
}

// periodUnits are the frequencies of pandas that are shorter than a day. The capitals are their names before version 2.2.
var periodUnits = map[string]time.Duration{
	"h": time.Hour, "min": time.Minute, "s": time.Second, "ms": time.Millisecond, "us": time.Microsecond, "ns": time.Nanosecond,
	"H": time.Hour, "T": time.Minute, "S": time.Second, "L": time.Millisecond, "U": time.Microsecond, "N": time.Nanosecond,
}

// periodType reads the periods of pandas as their starts. A frequency such as 2Q-FEB has a multiple, a unit, and the month
// or the day on which its years or weeks end. A stored value counts the unit since about 1970, whatever the multiple is.
func periodType(parameters string) (valueType, error) {
	var period struct{ Freq string }
	if err := json.Unmarshal([]byte(parameters), &period); err != nil {
		return valueType{}, damaged("its periods have no frequency")
	}
	unit, ending, _ := strings.Cut(strings.TrimLeft(period.Freq, "0123456789"), "-")
	monthsEarly := slices.Index(strings.Fields("DEC NOV OCT SEP AUG JUL JUN MAY APR MAR FEB JAN"), ending)
	daysLate := slices.Index(strings.Fields("SUN MON TUE WED THU FRI SAT"), ending)
	const monday = -3 // 1 January 1970 was a Thursday
	switch {
	case periodUnits[unit] != 0:
		return timestampType(periodUnits[unit], false), nil
	case unit == "D":
		return dayType(countsDays), nil
	case unit == "B": // business days
		return dayType(func(n int) (int, int) {
			weekday := ((n-monday)%5 + 5) % 5
			return 0, monday + (n-monday-weekday)/5*7 + weekday
		}), nil
	case unit == "W" && daysLate >= 0:
		return dayType(func(n int) (int, int) { return 0, monday + 7*(n-1) + daysLate }), nil
	case unit == "M":
		return dayType(func(n int) (int, int) { return n, 0 }), nil
	case unit == "Q" && monthsEarly >= 0:
		return dayType(func(n int) (int, int) { return 3*n - monthsEarly, 0 }), nil
	case (unit == "Y" || unit == "A") && monthsEarly >= 0:
		return dayType(func(n int) (int, int) { return 12*n - monthsEarly, 0 }), nil
	}
	return valueType{}, fmt.Errorf("it has periods of the unknown frequency %q: convert them with to_timestamp", table.Excerpt(period.Freq))
}
