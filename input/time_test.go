package input

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/input/internal/table"
)

// timed returns a file with one contact for each time.
func timed(times ...string) string { return "t\tu\tv\n" + strings.Join(times, "\ta\tb\n") + "\ta\tb\n" }

// at returns how the contacts of timed are listed.
func at(times ...string) string { return strings.Join(times, " a b|") + " a b" }

func TestNumbers(t *testing.T) {
	check(t, []example{
		{name: "spellings", content: timed("-3", "+4", "529920.0", "1.5e3", ".5"), want: at("-3", "4", "529920", "1500", "0.5")},
		{name: "decimal comma", content: timed("1,5", "2,125"), want: at("1.5", "2.125")},
		{name: "thousands", content: timed("1,234", "1,234,567"), want: at("1234", "1234567")},
		{name: "given mark", content: timed("1,234"), options: Options{TimeFormat: "decimal-comma"}, want: at("1.234")},
		{name: "milliseconds", content: timed("1385982020123"), want: at("1385982020123"), note: "Unix time in milliseconds"},
		{name: "nanoseconds", content: timed("1385982020123456789"), want: at("1385982020123456789"), note: "nanoseconds"},
		{name: "float noise", content: timed("0.30000000000000004"), want: at("0.3"), note: "1 row down to a multiple of 1ns"},
		{name: "bins", content: timed("-1", "60", "119.5"), options: Options{Resolution: time.Minute}, want: at("-60", "60", "60"), note: "2 rows"},
		{name: "exported", content: "# tplex: --time-unit 1ms --resolution 1ms\n" + timed("5"), want: at("5"), note: "in milliseconds"},
		{name: "named unit", content: "minute_t,u,v\n1,a,b\n", want: at("1"), note: "--time-unit 1m"},
		{name: "largest", content: timed("-4e18", "4e18"), options: Options{TimeUnit: time.Second}, want: at("-4000000000000000000", "4000000000000000000")},

		{name: "doubtful mark", content: timed("1,234"), fails: "--time-format decimal-point"},
		{name: "two scales", content: timed("1385982020", "1385982021", "1385982020123"), fails: ":4: time on another scale"},
		{name: "end of int64", content: timed("9223372036854775807"), fails: "out of range"},
		{name: "beyond uint64", content: timed("-18446744073709551617"), fails: "out of range"},
		{name: "too fine for its size", content: timed("1", "100000000000000000", "0.001"), fails: "--resolution"},
		{name: "wrong first line", content: "# tplex: --speed 1\n" + timed("5"), fails: ":1: "},
	})
}

func TestDates(t *testing.T) {
	for _, spelling := range []string{
		"2013-12-13T20:30:00Z", "2013-12-13 20:30", "2013-12-13T22:30:00+02:00", "2013-12-13 15:30:00.000 -0500", "20131213T203000Z",
		"2013/12/13 20:30:00 UTC", "13.12.2013 20:30", "12/13/13 8:30 PM", "13-Dec-2013 20:30", "December 13, 2013, 8:30:00 pm",
		"Fri, 13 Dec 2013 20:30:00 GMT", "20131213203000",
	} {
		check(t, []example{{name: spelling, content: timed(spelling), want: at("2013-12-13T20:30:00Z")}})
	}
	const morning = "2013-12-03T08:30:00Z a b"
	paris := Options{Timezone: "Europe/Paris"}
	early := slices.Repeat([]string{"01/02/2024"}, table.SampleRows+10)
	check(t, []example{
		{name: "two columns", content: "Date,Time,u,v\n2013-12-03,08:30,a,b\n", want: morning},
		{name: "two listed columns", content: "8:30,a,b,2013-12-03\n", options: Options{Columns: "time,u,v,date"}, want: morning},
		{name: "split by a blank", content: "2013-12-03 08:30:00 a b\n", want: morning},
		{name: "split below a header", content: "time u v\n2013-12-03 08:30:00 a b\n", want: morning},
		{name: "a day with start and end", content: "date,start,end,u,v\n2013-12-03,08:30,08:31,a,b\n", want: "2013-12-03T08:30:00Z..2013-12-03T08:31:00Z a b"},
		{name: "compact", content: "date,u,v\n20131203,a,b\n", want: at("2013-12-03T00:00:00Z")},
		{name: "before 1970", content: timed("1969-12-31T23:59:58.75Z"), want: at("1969-12-31T23:59:58.75Z")},
		{name: "zone", content: timed("2013-12-03 09:30", "2013-12-03T08:30Z"), options: paris, want: morning + "|" + morning},
		{name: "repeated hour", content: timed("2013-10-27 02:30"), options: paris, want: at("2013-10-27T00:30:00Z"), note: "earlier instant"},
		{name: "pattern", content: timed("03|12|13 08h30"), options: Options{TimeFormat: "%d|%m|%y %Hh%M"}, want: morning},
		{name: "given order", content: timed("12/03/2013 08:30"), options: Options{TimeFormat: "mdy"}, want: morning},
		{name: "serial", content: timed("41611.3541666667"), options: Options{TimeFormat: "excel"}, want: morning},
		{
			name: "late proof", content: timed(append(early, "13/02/2024", "01/03/2024")...), note: "day-first",
			want: strings.Repeat("2024-02-01T00:00:00Z a b|", len(early)) + at("2024-02-13T00:00:00Z", "2024-03-01T00:00:00Z"),
		},

		{name: "no proof", content: timed(early...), fails: "--time-format dmy"},
		{name: "both orders", content: timed("13/02/2024", "02/13/2024"), fails: ":3: unreadable time"},
		{name: "no such day", content: timed("2013-02-28", "2013-02-29"), fails: ":3: unreadable time"},
		{name: "skipped hour", content: timed("2013-03-31 02:30"), options: paris, fails: "--timezone"},
		{name: "abbreviated zone", content: timed("2013-12-03 08:30 CST"), fails: "--time-format"},
		{name: "PM split off", content: "12/13/2013 8:30 PM a b\n", fails: "a column of its own"},
		{name: "no date", content: timed("08:30:00"), fails: "have no date"},
		{name: "perhaps serial", content: "date,u,v\n41611.35,a,b\n", fails: "--time-format excel"},
		{name: "serial under any name", content: timed("41611.354166667", "41611.5"), fails: "--time-format excel"},
		{name: "dates and numbers", content: timed("2013-12-03", "2013-12-04", "5"), fails: ":4: unreadable time"},
	})
}

func TestKnownClock(t *testing.T) {
	known := func(unit, tick time.Duration, last int64) Options {
		return Options{Database: databaseOf(t, db.Batch{Clock: db.Clock{Unit: unit, Tick: tick}, Contacts: []db.Contact{{Time: last, U: "a", V: "b"}}})}
	}
	seconds, millis := known(time.Second, time.Second, 1385982020), known(time.Millisecond, time.Millisecond, 1385982020000)
	rounding, finer := seconds, seconds
	rounding.Resolution, finer.Resolution = time.Second, time.Millisecond
	check(t, []example{
		{name: "ms into s", content: timed("1385982021000"), options: seconds, want: at("1385982021")},
		{name: "s into ms", content: timed("1385982021"), options: millis, want: at("1385982021000")},
		{name: "its own unit", content: timed("7"), options: known(time.Minute, time.Minute, 5), want: at("7"), note: "minutes"},
		{name: "binned", content: timed("119"), options: known(time.Second, time.Minute, 5), want: at("60"), note: "rounded"},
		{name: "rounded on request", content: timed("1385982021500"), options: rounding, want: at("1385982021"), note: "rounded"},

		{name: "between ticks", content: timed("1385982021500"), options: seconds, fails: ":2: time between ticks"},
		{name: "finer resolution", content: timed("1385982021"), options: finer, fails: "no multiple"},
		{name: "dates into numbers", content: timed("2013-12-03"), options: seconds, fails: ":2: its times are dates"},
		{name: "small into ms", content: timed("20"), options: millis, fails: "--time-unit"},
		{name: "ms into small", content: timed("1385982021000"), options: known(time.Second, time.Second, 5), fails: "--time-unit"},
	})
}

func TestRoundNearest(t *testing.T) {
	nearest := Options{Resolution: 20 * time.Second, RoundNearest: true}
	check(t, []example{
		{name: "halves go up", content: "t,u,v\n-11,a,b\n-10,a,c\n9.9,b,c\n10,a,b\n40,a,c\n", options: nearest, want: "-20 a b|0 a c|0 b c|20 a b|40 a c", note: "4 rows to the nearest"},
		{name: "to nothing", content: "t,u,v\n1,a,b\n", options: Options{RoundNearest: true}, fails: "needs the --resolution"},
	})
}

func TestOrigin(t *testing.T) {
	check(t, []example{
		{name: "seconds", content: "t,u,v\n-20,a,b\n90.5,b,c\n", options: Options{Origin: "2013-12-02"}, want: "2013-12-01T23:59:40Z a b|2013-12-02T00:01:30.5Z b c"},
		{name: "days in a zone", content: "start,end,u,v\n1,2,a,b\n", options: Options{Origin: "2013-12-02", TimeUnit: 24 * time.Hour, Timezone: "+01:00"},
			want: "2013-12-02T23:00:00Z..2013-12-03T23:00:00Z a b", note: "from 3 Dec 2013 00:00:00 to 4 Dec"},
		{name: "lengths", content: "t,u,v\n0:05:30,a,b\n25:00:00,b,c\n", options: Options{Origin: "2013-12-02"}, want: "2013-12-02T00:05:30Z a b|2013-12-03T01:00:00Z b c"},
		{name: "dates", content: "t,u,v\n2024-01-01,a,b\n", options: Options{Origin: "2013-12-02"}, fails: "these are dates"},
		{name: "no date", options: Options{Origin: "1/2/2013"}, fails: "is no date"},
	})
}
