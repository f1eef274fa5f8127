package times

import (
	"math"
	"time"

	"github.com/tplexdb/tplex/internal/calendar"
)

// unixSeconds returns an instant as a number.
func unixSeconds(t time.Time) decimal {
	seconds, fraction := t.Unix(), uint64(t.Nanosecond())*1e9
	switch {
	case seconds >= 0:
		return decimal{uint64(seconds), fraction, false}
	case fraction == 0:
		return decimal{uint64(-seconds), 0, true}
	}
	return decimal{uint64(-seconds - 1), fractionOne - fraction, true}
}

// SerialDate converts a spreadsheet's count of days, from 1900 or from 1904. As a float it is only good to the millisecond.
func SerialDate(days float64, from1904 bool) (calendar.Date, bool) {
	const (
		leapDay1900 = 60 // spreadsheets count a 29 February that never was
		year1904    = 1462
		year1970    = 25569
		year10000   = 2958466
	)
	switch {
	case days < 0:
		return calendar.Date{}, false
	case from1904:
		days += year1904
	case days < leapDay1900:
		days++
	case days < leapDay1900+1:
		return calendar.Date{}, false
	}
	millis := math.Round((days - year1970) * float64(day/time.Millisecond))
	return calendar.Date{Wall: time.UnixMilli(int64(millis)).UTC(), Timed: true}, days < year10000
}
