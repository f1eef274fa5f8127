package question

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/catalogue"
)

type everyOption struct {
	draws        int
	share        float64
	scan         int64
	since        *int64
	vertex, null string
	long         bool
	zone         *time.Location
}

// read sets every type of option from a query, for a database that ticks each minute.
func (o *everyOption) read(query string) error {
	e := catalogue.Entry{Input: catalogue.ContactsAndPlexes, Options: []catalogue.Option{
		{Name: "draws", Value: catalogue.Integer{To: &o.draws, Least: 2}},
		{Name: "share", Value: catalogue.Number{To: &o.share, Most: 1}, Excludes: "long"},
		{Name: "scan", Value: catalogue.Duration{To: &o.scan}},
		{Name: "since", Value: catalogue.Time{To: &o.since}},
		{Name: "vertex", Value: catalogue.Text{To: &o.vertex}, Required: true},
		{Name: "null", Value: catalogue.Choice{To: &o.null, Words: []string{"times", "shift"}}},
		{Name: "long", Value: catalogue.Switch{To: &o.long}},
		{Name: "timezone", Value: catalogue.Zone{To: &o.zone}},
	}}
	q, err := FromURL(query)
	if err != nil {
		return err
	}
	if err := q.CheckOptions(e); err != nil {
		return err
	}
	return q.SetOptions(e, db.Info{Clock: db.Clock{Dates: true, Unit: time.Second, Tick: time.Minute}})
}

func TestOptionsOfEveryType(t *testing.T) {
	var o everyOption
	if err := o.read("draws=9&share=0.5&scan=1h&since=1970-01-01T02:00:30&vertex=a,b&null=Shift&timezone=%2B01:00"); err != nil {
		t.Fatal(err)
	}
	got := fmt.Sprintln(o.draws, o.share, o.scan, *o.since, o.vertex, o.null, o.long, time.Unix(0, 0).In(o.zone).Hour())
	if want := "9 0.5 60 60 a,b shift false 1\n"; got != want {
		t.Errorf("got %swant %s", got, want)
	}
	o = everyOption{draws: 99}
	if err := o.read("vertex=a&long=true"); err != nil || o != (everyOption{draws: 99, vertex: "a", long: true}) {
		t.Errorf("the options that were left out: got %+v, %v", o, err)
	}
}

func TestWrongOptionsAreNamed(t *testing.T) {
	for query, want := range map[string]string{
		"draws=3":                    "vertex is missing",
		"vertex=a&vertex=b":          "vertex: it takes one value",
		"vertex=a&draws=1":           "draws: ",
		"vertex=a&share=NaN":         "share: ",
		"vertex=a&share=1.5":         "share: ",
		"vertex=a&share=1&long=true": "share cannot be combined with long",
		"vertex=a&scan=soon":         "scan: ",
		"vertex=a&scan=90s":          "scan: 90s is no whole number of ticks",
		"vertex=a&since=noon":        "since: ",
		"vertex=a&null=swap":         "null: ",
		"vertex=a&k=3":               "k needs delta",
	} {
		if err := new(everyOption).read(query); !errors.Is(err, db.ErrInvalid) || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", query, err, want)
		}
	}
}
