package input

import (
	"os"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/tplexdb/tplex/db"
)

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
