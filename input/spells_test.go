package input

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/tplexdb/tplex/db"
)

// Spells give the same contacts whether they are written with their ends, or as events in any order.
func TestEventsAgreeWithSpells(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 1))
	for range rounds(60) {
		o := Options{ExclusiveEnd: random.IntN(2) == 0, Resolution: time.Duration(random.IntN(3)) * 2 * time.Second, OpenEnd: pick(random, "last", "200")}
		role := pick(random, "v", "place")
		spells, events := "u,"+role+",start,end\nz,y,0,150\n", []string{"z,y,on,0\n", "z,y,off,150\n"}
		for _, subject := range []string{"a,x", "b,x", "c,x", "a,y"} {
			for start := random.IntN(20); start < 100; {
				end := start + 1 + random.IntN(15)
				events = append(events, fmt.Sprintf("%s,joined,%d\n", subject, start))
				if random.IntN(8) == 0 {
					spells += fmt.Sprintf("%s,%d,NA\n", subject, start)
					break
				}
				spells += fmt.Sprintf("%s,%d,%d\n", subject, start, end)
				events = append(events, fmt.Sprintf("%s,left,%d\n", subject, end))
				start = end + random.IntN(12)
			}
		}
		random.Shuffle(len(events), func(i, j int) { events[i], events[j] = events[j], events[i] })
		want := must(readText(t, spells, o))
		o.Columns = "u," + role + ",event,time"
		if got := must(readText(t, strings.Join(events, ""), o)); !maps.Equal(got.ticks(), want.ticks()) {
			t.Fatalf("with %+v the events gave %s, and the spells %s:\n%s", o, got, want, spells)
		}
	}
}

func TestUnmatchedEvents(t *testing.T) {
	events := Options{Columns: "u,v,event,time"}
	check(t, []example{
		{name: "both directions", content: "a b up 1\nb a up 1\na b down 4\nb a down 4\n", options: events, want: "1..4 a b", note: "so a and b met from 1 on"},
		{name: "no end", content: "a b + 1\n", options: events, want: "1 a b", note: "1 spell without an end"},
		{name: "no start", content: "a b - 0\na b + 1\na b - 2\n", options: events, want: "1..2 a b", note: "1 end of what had not started"},
		{name: "two starts", content: "a b + 1\na b + 3\na b - 5\n", options: events, want: "1..5 a b", note: "1 start of what already went on"},
		{name: "finer ticks later", content: "a b + 1\na b - 2.5\n", options: events, want: "1..2.5 a b"},
		{name: "neither", content: "a b + 1\na b ? 2\n", options: events, fails: ":2: unknown event"},
		{name: "a name for --keep", content: "a b call 1\nb c text 2\n", options: Options{Columns: "u,v,event,time", Keep: []string{"event=call"}}, want: "1 a b"},
		{name: "with an end", content: "a b + 1 2\n", options: Options{Columns: "u,v,event,time,end"}, fails: "exclude each other"},
	})
}

func TestEnds(t *testing.T) {
	const dates = "u,v,start,end\na,b,13/1/2024,NaT\n"
	later := databaseOf(t, db.Batch{Contacts: []db.Contact{{Time: 90, U: "a", V: "b"}}})
	check(t, []example{
		{name: "a date", content: dates, options: Options{OpenEnd: "2024-01-15"}, want: "2024-01-13T00:00:00Z..2024-01-15T00:00:00Z a b"},
		{name: "times of day before their dates", content: "u,v,end time,end date,start time,start date\na,b,9:00,2024-01-15,8:00,2024-01-13\n",
			want: "2024-01-13T08:00:00Z..2024-01-15T09:00:00Z a b"},
		{name: "no time", content: dates, options: Options{OpenEnd: "soon"}, fails: `--open-end "soon"`},
		{name: "of the input, not the database", content: "u,v,start,end\na,b,1,\nb,c,2,5\n", options: Options{OpenEnd: "last", Database: later}, want: "2..5 b c|1..5 a b"},
		{name: "groups", content: "members,start,end\na;b,1,Inf\nb;c,2,5\n", options: Options{OpenEnd: "last"}, want: "2..5 b c|1..5 a b", note: "held 1 spell"},
		{name: "counted in parallel", content: "u,v,start,end\n" + strings.Repeat("a,b,1,\n", 60000) + "b,a,1,2\n", options: Options{Workers: 2},
			want: strings.Repeat("1 a b|", 60000) + "1..2 b a", note: "60000 spells without an end"},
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

func TestPlaceFlag(t *testing.T) {
	dir := writeFiles(t, "x/a.csv", "t,user\n1,p\n", "x/b.csv", "t,user\n1,q\n", "y/a.csv", "t,user\n1,r\n")
	for place, want := range map[string]string{"one": "p-q p-r q-r", "file": "p-r", "folder": "p-q"} {
		got, err := readAll(t.Context(), Options{Place: place}, dir)
		if warns := strings.Contains(fmt.Sprint(got.Warnings), `each file named "a.csv"`); err != nil || got.pairs() != want || warns != (place == "file") {
			t.Errorf("%s: got %s, %q, %v; want %s", place, got.pairs(), got.Warnings, err, want)
		}
	}
	check(t, []example{
		{name: "no path", content: "t,user\n1,p\n", options: Options{Place: "file"}, fails: "needs a path"},
		{name: "with v", options: Options{Place: "one", Columns: "time,u,v"}, fails: "--place goes with u"},
		{name: "a list of names", content: "ann\nbo\n", options: Options{Place: "one", Static: true, Columns: "u"}, want: "0 ann bo"},
	})
}

func TestGraphFormats(t *testing.T) {
	const banner = "%%MatrixMarket matrix coordinate real general\r\n% by hand\r\n"
	check(t, []example{
		{name: "weights", content: banner + "3 3 2\r\n1 2 0.5\r\n2 3 7\r\n", options: Options{Keep: []string{"weight<1"}}, want: "0 1 2"},
		{name: "Unix times", content: banner + "3 3 2\n1 2 1400000000\n2 3 1400000009\n", want: "1400000000 1 2|1400000009 2 3"},
		{name: "times by flag", content: banner + "3 3 1\n1 2 5\n", options: Options{Columns: "u,v,time"}, want: "5 1 2"},
		{name: "not square", content: banner + "2 3 1\n1 2 1\n", want: "0 1 2", note: "not square"},
		{name: "dense", content: "%%MatrixMarket matrix array real general\n2 2\n1\n", fails: "only the coordinate format"},
		{name: "cut short", content: "p edge 9 7\nn 1 4\ne 1 2\nc mid\ne 2 3\n", want: "0 1 2|0 2 3", note: "states 7 edges, but has 2"},
		{name: "a bad line", content: "c\np edge 3 2\ne 1 2\ne 2 x\n", fails: ":4: no edge"},
	})
}

func TestNestedJSON(t *testing.T) {
	check(t, []example{
		{name: "paths", content: `{"t":1,"d":{"a.b":{"c":"x"},"to":[{"id":7},{}],"rssi":-50}}`,
			options: Options{Columns: "u=d.a.b.c,v=d.to.id", Keep: []string{"d.rssi>-60"}}, want: "1 x 7"},
		{name: "fields are no labels", content: `{"t":1,"u":"a","v":{"name":"b"}}` + "\n" + `{"t":1,"u":"b","v":{"name":"c","age":3}}`, fails: "no label"},
		{name: "a wrong path", content: `{"t":1,"d":{"a":1}}`, options: Options{Columns: "u=d.a,v=d.b"}, fails: `names "d.b"`},
	})
}

// fuzzWith checks that any input gives an error or contacts that a database takes, with one of some options.
func fuzzWith(f *testing.F, seeds []string, options ...Options) {
	for _, seed := range seeds {
		for i := range options {
			f.Add(seed, uint8(i))
		}
	}
	f.Fuzz(func(t *testing.T, content string, choice uint8) {
		got, _ := readText(t, content, options[int(choice)%len(options)])
		for _, c := range got.contacts {
			if c.U == "" || c.V == "" || c.U == c.V || !utf8.ValidString(c.U+" "+c.V) || c.Duration < 0 || max(-c.Time, c.Time+c.Duration) > db.MaxTime {
				t.Errorf("got %+v", c)
			}
		}
	})
}

func FuzzSpells(f *testing.F) {
	fuzzWith(f, []string{"a b + 1\na b - 2.5\nc b + 2\n", "a,b,1,NA\nb,c,0:05:30,7\n", "a,x,2024-01-01,8:00,2024-01-02,9:00\n"},
		Options{Columns: "u,v,event,time", OpenEnd: "last", ExclusiveEnd: true}, Options{Columns: "u,_,event,time", Place: "one", OpenEnd: "9"},
		Options{Columns: "u,v,time,end", Origin: "2013-12-02", OpenEnd: "last", SkipBadRows: true}, Options{Columns: "u,v,date,time,end_date,end"})
}

func FuzzGraphFormats(f *testing.F) {
	fuzzWith(f, []string{"c x\np edge 3 2\ne 1 2\ne 2 3\n", "%%MatrixMarket matrix coordinate real general\n3 3 1\n1 2 5\n"},
		Options{}, Options{SkipBadRows: true, Static: true}, Options{Columns: "u,place,time"})
}

func FuzzNestedJSON(f *testing.F) {
	fuzzWith(f, []string{`{"t":1,"d":{"u":"a","v":{"b":1,"a":2}}}`, `[{"t":1,"d":{"u":"a","v":[{"id":"b"}]}}]`},
		Options{}, Options{Columns: "u=d.u,v=d.v"}, Options{Columns: "members=d.u,members=d.v.id"})
}

// FuzzRefusals starts from tables that are refused, and so goes through the offers and their trials.
func FuzzRefusals(f *testing.F) {
	var seeds []string
	for _, name := range strings.Fields("calendar-export.csv ward-moves.csv door-log.csv detections.csv irc.log pens.csv timeset.csv") {
		seeds = append(seeds, string(must(os.ReadFile("testdata/exports/"+name))))
	}
	fuzzWith(f, seeds, Options{}, Options{Static: true}, Options{Place: "one"}, Options{Distance: 5}, Options{Columns: "u,u,v,v,time"})
}
