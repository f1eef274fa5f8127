package layout

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/input/internal/text"
	"github.com/tplexdb/tplex/input/internal/times"
)

// sampleOf returns the sample of some CSV, and the options for a value of --columns.
func sampleOf(t *testing.T, content, columns string, static bool) (*table.Sample, *Options) {
	t.Helper()
	rows, err := text.Open(strings.NewReader(content), text.Options{Delimiter: ','})
	if err != nil {
		t.Fatal(err)
	}
	s, err := table.TakeSample(rows, t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	o := &Options{Static: static}
	if o.Format, err = times.ParseFormat("", time.UTC); err != nil {
		t.Fatal(err)
	}
	if o.Columns, err = ParseFlag(columns, o); err != nil {
		t.Fatal(err)
	}
	return s, o
}

func find(t *testing.T, content, columns string, static bool) (*Layout, error) {
	t.Helper()
	s, o := sampleOf(t, content, columns, static)
	return Find("file", s, o, nil)
}

func TestRoles(t *testing.T) {
	for _, c := range []struct {
		content, columns string
		static           bool
		want             string // the roles in file order
	}{
		{content: "weight,target,source,timestamp\n5,b,a,10\n", want: "_,v,u,time"},
		{content: "A study\n# of 2013\nt,i,j\n10,a,b\n20,b,c\n", want: "time,u,v"},
		{content: "day,time,from,to\n2024-05-06,9:10,a,b\n", want: "date,time,u,v"},
		{content: "date,x,clock,from,to\n2024-05-06,1,9:10,a,b\n", want: "date,_,time,u,v"},
		{content: "from,to,a,b\n2024-05-06,2024-05-07,p,q\n", want: "time,end,u,v"},
		{content: "u,v,t\n1,a,b,10\n2,b,c,20\n", want: "_,u,v,time"},
		{content: "1,2,1082040961\n3,1,1082155839\n", want: "u,v,time"},
		{content: "t,members\n1,a;b\n", want: "time,members"},
		{content: "t,from,to,cc\n1,a,b,c\n", columns: "v=to,v=CC", want: "time,u,v,v"},
		{content: "t,\"Last, First\",a=b\n1,a,b\n", columns: `u="Last, First", v="a=b"`, want: "time,u,v"},
		{content: "1,a,b,c\n", columns: "time,members...", want: "time,members..."},
		{content: "0,1,2\n0,2,3\n0,1,3\n", static: true, want: "_,u,v"},

		// Here the topics of the names decide.
		{content: "t,code,tag,room\n1,k,a,x\n2,l,b,x\n", columns: "place=room", want: "time,_,u,place"},
		{content: "price,zeit,members\n1082040961,1082040962,a;b\n", want: "_,time,members"},
	} {
		l, err := find(t, c.content, c.columns, c.static)
		if err != nil {
			t.Errorf("%q: %v", c.content, err)
		} else if got := l.asList(); got != c.want {
			t.Errorf("%q: got %s, want %s", c.content, got, c.want)
		}
	}
}

// The columns of a log with Unix times and a few numbered vertices are plain to see, in any order and with a header or without.
// Only a time between the endpoints is so unusual that it may be left to the user.
func TestShuffledColumns(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 30 {
		order := random.Perm(3)
		line := func(cells ...string) string {
			return cells[order[0]] + "," + cells[order[1]] + "," + cells[order[2]] + "\n"
		}
		content := []string{"", line("zeit", "wer", "wen"), line("time", "from", "to")}[random.IntN(3)]
		for range 40 {
			pair := random.Perm(8)
			content += line(fmt.Sprint(1_400_000_000+random.IntN(1e6)), fmt.Sprint(pair[0]), fmt.Sprint(pair[1]))
		}
		l, err := find(t, content, "", false)
		if err != nil && order[1] == 0 && errors.Is(err, errAmbiguous) {
			continue
		}
		if err != nil {
			t.Fatalf("%.60q: %v", content, err)
		}
		if want := slices.Index(order, 0); l.Times().Time != want || l.U+l.Others[0]+want != 0+1+2 {
			t.Errorf("%.60q: got %s", content, l.asList())
		}
	}
}

func TestRefusals(t *testing.T) {
	for content, want := range map[string]string{
		"sent_time,read_time,u,v\n1,2,a,b\n":                  "could mean the same",
		"date,time,x,u,v\n2024-05-06,9:10,PM,a,b\n":           "AM, PM or a zone",
		"date,time,u,v\n2024-05-06,930,a,b\n2024-05-07,8,b,c": "from the start of each date",
		"0,5,2,9\n5,0,3,4\n2,3,0,6\n9,4,6,0\n":                "matrix",
		"time,tag,room\n1,a,x\n2,b,x\n3,a,y\n":                "--columns u=tag,place=room",
		"t,u,v\n":                                             ErrNoRows.Error(),
	} {
		if _, err := find(t, content, "", false); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", content, err, want)
		}
	}
}

func TestWrongFlags(t *testing.T) {
	for flag, want := range map[string]string{
		"who=a": "none of", "u=": "lacks a header name", "u=a,v=a": "a occurs twice", "time,time,u,v": "time occurs twice",
		"time,u,v,place": "exclude each other", "time,u,members": "without u", "time,u": "needs u and v", "u,v": "needs time",
		"u,v,time...": "a last v or members",
	} {
		if _, err := ParseFlag(flag, new(Options)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", flag, err, want)
		}
	}
}

func TestNamedColumnsTakeAnyName(t *testing.T) {
	s, o := sampleOf(t, "\"a,b\",c=d,\"\"\"e\"\"\"\n1,x,y\n", "", false)
	var err error
	if o.Columns, err = NamedColumns(map[string][]string{"date": {"a,b"}, "v": {"c=d"}, "u": {`"e"`}}, o); err != nil {
		t.Fatal(err)
	}
	if l, err := Find("file", s, o, nil); err != nil || l.asList() != "time,v,u" {
		t.Errorf("got %+v, %v", l, err)
	}
}

func TestWidths(t *testing.T) {
	l, err := find(t, "u,v,start,end\na,b,1,2\n", "", false)
	if err != nil {
		t.Fatal(err)
	}
	for row, fits := range map[string]bool{"a,b": false, "a,b,1": true, "a,b,1,2,": true, "a,b,1,2,# why": true, "a,b,1,2,3": false} {
		if fault := l.CheckWidth(&table.Row{Cells: strings.Split(row, ",")}); (fault == nil) != fits {
			t.Errorf("%s: got %v", row, fault)
		}
	}
}

func TestVertexHeaders(t *testing.T) {
	for content, want := range map[string]string{
		"id,team\na,x\n":         "id team",
		"wer,alter\nc,30\n":      "wer alter",
		"wer,was\na,x\nb,x\n":    "wer was",
		"# node,team\na,x\n":     "node team",
		"a,x\nb,y\n":             "",
		"stranger,x\na,x\nb,y\n": "",
	} {
		s, o := sampleOf(t, content, "", false)
		header := TakeVertexHeader(s, o, func(label string) bool { return label == "a" || label == "b" })
		if got := strings.Join(header, " "); got != want {
			t.Errorf("%q: got %q, want %q", content, got, want)
		}
	}
}
