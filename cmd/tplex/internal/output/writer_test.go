package output

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"io"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/tplexdb/tplex/db"
)

var (
	seconds      = numbersIn(time.Second)
	milliseconds = numbersIn(time.Millisecond)
	dates        = datesIn(time.Millisecond)
	rowFormats   = []Format{Table, TSV, CSV, JSON, JSONL, Parquet}
	everyKind    = []Column{{"name", Text}, {"size", Integer}, {"start", Time}, {"length", Duration}, {"members", List}}
)

func numbersIn(tick time.Duration) Clock {
	return ClockOf(db.Info{Clock: db.Clock{Unit: time.Second, Tick: tick}})
}

func datesIn(tick time.Duration) Clock {
	return ClockOf(db.Info{Clock: db.Clock{Dates: true, Unit: time.Second, Tick: tick}})
}

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func equal[T any](t *testing.T, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Fatalf("got\n%+v\nwant\n%+v", got, want)
	}
}

func nastyLabels(count int) []string {
	random := rand.New(rand.NewPCG(1, uint64(count)))
	pieces := []rune("ant1 \t\n\r\"'\\|,=+-@#%<>&\x00\x1b\x7f\u009b\u202e\u2028\ufffd\uffffé漢🙂")
	labels := make([]string, count)
	for i := range labels {
		for range 1 + random.IntN(6) {
			labels[i] += string(pieces[random.IntN(len(pieces))])
		}
	}
	return labels
}

type group struct {
	Name    string   `parquet:"name"`
	Members []string `parquet:"members,list"`
}

func nastyGroups() (groups []group) {
	labels := nastyLabels(4000)
	for i := range len(labels) - 5 {
		groups = append(groups, group{labels[i], labels[i+1 : i+2+i%4]})
	}
	return groups
}

func writeGroups(t *testing.T, w io.Writer, f Format, groups []group) {
	t.Helper()
	rows := NewWriter(w, f, seconds, Column{"name", Text}, Column{"members", List})
	for _, g := range groups {
		rows.Text(g.Name)
		rows.List(g.Members)
		must(t, rows.EndRow())
	}
	must(t, rows.Close())
}

// writeEveryKind returns a row of values and a row of missing ones.
func writeEveryKind(t *testing.T, f Format, clock Clock) string {
	t.Helper()
	var out bytes.Buffer
	w := NewWriter(&out, f, clock, everyKind...)
	w.Text("漢字é")
	w.Int(-3)
	w.Time(1500)
	w.Duration(4_800_000)
	w.List([]string{"a|b", "c"})
	must(t, w.EndRow())
	for range everyKind {
		w.Null()
	}
	must(t, w.EndRow())
	must(t, w.Close())
	return out.String()
}

func TestEveryKind(t *testing.T) {
	const values = `{"name":"漢字é","size":-3,"start":1.5,"length":4800,"members":["a|b","c"]}`
	const nulls = `{"name":null,"size":null,"start":null,"length":null,"members":null}`
	equal(t, writeEveryKind(t, JSON, milliseconds), "[\n"+values+",\n"+nulls+"\n]\n")
	equal(t, writeEveryKind(t, JSONL, dates), strings.Replace(values, "1.5", `"1970-01-01T00:00:01.5Z"`, 1)+"\n"+nulls+"\n")
	equal(t, writeEveryKind(t, TSV, milliseconds), "name\tsize\tstart\tlength\tmembers\n漢字é\t-3\t1.5\t4800\ta\\|b|c\n\t\t\t\t\n")
	equal(t, writeEveryKind(t, CSV, dates), "name,size,start,length,members\n漢字é,-3,1970-01-01T00:00:01.5Z,4800,a\\|b|c\n,,,,\n")
	equal(t, writeEveryKind(t, Table, dates), ""+
		"name   size  start                   length  members\n"+
		"漢字é    -3  1970-01-01T00:00:01.5Z   1h20m  a|b, c\n"+
		"-         -  -                            -  -\n")
}

func TestNoRows(t *testing.T) {
	for f, want := range map[Format]string{Table: "name  members\n", TSV: "name\tmembers\n", CSV: "name,members\n", JSON: "[]\n", JSONL: ""} {
		var out bytes.Buffer
		writeGroups(t, &out, f, nil)
		equal(t, out.String(), want)
	}
}

// unescape splits a cell at its bars and undoes its backslash escapes.
func unescape(cell string) []string {
	const bar = "\xff"
	return strings.Split(strings.NewReplacer(`\\`, `\`, `\|`, "|", `\t`, "\t", `\n`, "\n", `\r`, "\r", "|", bar).Replace(cell), bar)
}

func readDelimited(t *testing.T, r io.Reader, separator rune) [][]string {
	t.Helper()
	reader := csv.NewReader(r)
	reader.Comma = separator
	records, err := reader.ReadAll()
	must(t, err)
	return records[1:]
}

func TestLabelsSurviveTSV(t *testing.T) {
	var out bytes.Buffer
	var got []group
	want := nastyGroups()
	writeGroups(t, &out, TSV, want)
	equal(t, strings.Count(out.String(), "\n"), len(want)+1)
	equal(t, strings.Count(out.String(), "\t"), len(want)+1)
	for _, record := range readDelimited(t, &out, '\t') {
		got = append(got, group{strings.Join(unescape(record[0]), "|"), unescape(record[1])})
	}
	equal(t, got, want)
}

func TestLabelsSurviveJSONEvenOnATerminal(t *testing.T) {
	var out bytes.Buffer
	for _, w := range []io.Writer{&out, Terminal(&out)} {
		var got []group
		out.Reset()
		writeGroups(t, w, JSON, nastyGroups())
		must(t, json.Unmarshal(out.Bytes(), &got))
		equal(t, got, nastyGroups())
	}
}

func TestCSVHasNoFormulas(t *testing.T) {
	var out bytes.Buffer
	writeGroups(t, &out, CSV, []group{
		{"=1+1", []string{"@a", "=b"}}, {"-5", []string{"-5", "-6"}}, {"-1+2", []string{"-1.5"}}, {` +"a",`, []string{"\tb"}},
	})
	equal(t, readDelimited(t, &out, ','), [][]string{{"'=1+1", "'@a|=b"}, {"-5", "'-5|-6"}, {"'-1+2", "-1.5"}, {`' +"a",`, "'\tb"}})

	groups := nastyGroups()
	writeGroups(t, &out, CSV, groups)
	records := readDelimited(t, &out, ',')
	equal(t, len(records), len(groups))
	for i, record := range records {
		// The reader of encoding/csv drops a carriage return before a newline.
		if name := strings.ReplaceAll(groups[i].Name, "\r\n", "\n"); record[0] != name && record[0] != "'"+name {
			t.Fatalf("%q became %q", name, record[0])
		}
	}
}

func TestLoneEmptyCellIsARow(t *testing.T) {
	var out bytes.Buffer
	w := NewWriter(&out, TSV, seconds, Column{"name", Text})
	w.Text("")
	must(t, w.EndRow())
	w.Null()
	must(t, errors.Join(w.EndRow(), w.Close()))
	equal(t, readDelimited(t, &out, '\t'), [][]string{{""}, {""}})
}

func TestMisfitRowsFail(t *testing.T) {
	for _, f := range rowFormats {
		for name, fill := range map[string]func(*Writer){
			"short":      func(*Writer) {},
			"long":       func(w *Writer) { w.Int(1); w.Null() },
			"wrong kind": func(w *Writer) { w.Text("a") },
		} {
			w := NewWriter(io.Discard, f, seconds, Column{"size", Integer})
			fill(w)
			if w.EndRow() == nil || w.Close() == nil {
				t.Errorf("%s took a row that is %s", f, name)
			}
		}
	}
	if NewWriter(io.Discard, GEXF, seconds, everyKind...).Close() == nil {
		t.Error("rows were written as GEXF")
	}
}

type closedPipe struct{}

func (closedPipe) Write([]byte) (int, error) { return 0, io.ErrClosedPipe }

func TestWriteErrorsSurface(t *testing.T) {
	for _, f := range rowFormats {
		w := NewWriter(closedPipe{}, f, seconds, Column{"name", Text})
		var err error
		for row := 0; err == nil && row < 100_000; row++ {
			w.Text("label")
			err = w.EndRow()
		}
		if f != Parquet && err == nil || !errors.Is(w.Close(), io.ErrClosedPipe) {
			t.Errorf("%s: EndRow gave %v and Close %v", f, err, w.Close())
		}
	}
}

func TestFormats(t *testing.T) {
	for path, want := range map[string]Format{"a.TSV": TSV, "a.b/c.ndjson": JSONL, "a.csv.parquet": Parquet, "a.gexf": GEXF, "a.hif": HIF, "a.HIF.json": JSON, "hif.json": JSON, "a.table": "", "csv": ""} {
		if got, err := FormatOf(path); got != want || (err == nil) != (want != "") {
			t.Errorf("FormatOf(%q) = %q, %v; want %q", path, got, err, want)
		}
	}
}

// plexWriter returns a function that writes a typical row.
func plexWriter(tb testing.TB, f Format, clock Clock) func() {
	w := NewWriter(io.Discard, f, clock, Column{"id", Text}, Column{"start", Time}, Column{"end", Time}, Column{"size", Integer}, Column{"members", List})
	members := []string{"1426", "1427", "1538", "1602", "1741", "1919"}
	return func() {
		w.Text("1386000000-9f3c2a7e5b1d4c60")
		w.Time(1386000000)
		w.Time(1386000620)
		w.Int(int64(len(members)))
		w.List(members)
		if err := w.EndRow(); err != nil {
			tb.Fatal(err)
		}
	}
}

func TestRowsDoNotAllocate(t *testing.T) {
	for _, f := range []Format{TSV, CSV, JSON, JSONL, Parquet} {
		for _, clock := range []Clock{seconds, milliseconds, dates} {
			if allocations := testing.AllocsPerRun(5000, plexWriter(t, f, clock)); allocations > 0 {
				t.Errorf("%s on %+v: %v allocations a row", f, clock, allocations)
			}
		}
	}
}

func BenchmarkRow(b *testing.B) {
	for _, f := range rowFormats {
		for name, clock := range map[string]Clock{"numbers": seconds, "dates": dates} {
			b.Run(string(f)+"/"+name, func(b *testing.B) {
				for write := plexWriter(b, f, clock); b.Loop(); {
					write()
				}
			})
		}
	}
}
