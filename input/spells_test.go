package input

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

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
