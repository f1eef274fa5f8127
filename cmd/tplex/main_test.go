package main

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/pflag"
)

// TestMain lets tests run this binary as the program.
func TestMain(m *testing.M) {
	if os.Getenv("TPLEX_TEST_MAIN") != "" {
		main()
	}
	os.Exit(m.Run())
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var root = must(filepath.Abs("../.."))

type outcome struct {
	status         int
	stdout, stderr string
}

func try(t *testing.T, stdin string, args ...string) outcome {
	var stdout, stderr bytes.Buffer
	status := run(t.Context(), &app{stdin: strings.NewReader(stdin), stdout: &stdout, stderr: &stderr}, args)
	return outcome{status, stdout.String(), stderr.String()}
}

// tplex runs a command line of plain words, which has to succeed, and returns its standard output.
func tplex(t *testing.T, line string) string {
	t.Helper()
	o := try(t, "", strings.Fields(line)...)
	if o.status != 0 {
		t.Fatalf("tplex %s: %+v", line, o)
	}
	return o.stdout
}

func write(t *testing.T, path, text string) {
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

// inOffice moves to a new directory with the sample, and with its database as "db".
func inOffice(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "office.csv", string(must(os.ReadFile(filepath.Join(root, "testdata/office.csv")))))
	write(t, "people.csv", string(must(os.ReadFile(filepath.Join(root, "testdata/office_people.csv")))))
	tplex(t, "ingest db office.csv")
	tplex(t, "enumerate db --delta 10m")
	tplex(t, "annotate db people.csv")
}

func listing() (files []string) {
	for _, entry := range must(os.ReadDir(".")) {
		files = append(files, entry.Name()+" "+string(must(os.ReadFile(entry.Name()))))
	}
	return files
}

func TestMistakesAreNamedAndChangeNothing(t *testing.T) {
	inOffice(t)
	write(t, "bad.csv", "time,u,v\n2025-03-17T09:00,Amara,Chen\nsoon,Amara,Dara\n")
	write(t, "numbers.csv", "time,u,v\n1,Amara,Chen\n")
	write(t, "bare.txt", "1426\t5B\tM\n1427\t5B\tF\n")
	before := listing()
	for _, c := range []struct {
		line   string
		status int
		says   string
	}{
		{"frobnicate", 2, "unknown command"},
		{"query", 2, "DB is missing"},
		{"query db db", 2, "one argument too many"},
		{"enumerate db", 2, "tplex profile db"},
		{"find office.csv", 2, "tplex profile"},
		{"enumerate db --delta 10m --k 0", 2, "at least 1"},
		{"enumerate db --delta -5", 2, "negative"},
		{"enumerate db --delta 1.5", 2, "no whole number of ticks"},
		{"enumerate db --delta 9223372036854775807", 2, "out of range"},
		{"enumerate db --delta 10m --pivot", 2, "--algorithm bronkerbosch"},
		{"enumerate db --delta 10m --memory 1KiB", 2, "at least 8MiB"},
		{"enumerate db --delta 1h --max-plexes 3", 1, "larger --min-size"},
		{"enumerate db --delta 1h --temp-dir nowhere", 1, "not a directory"},
		{"query nothing.db", 1, "tplex ingest nothing.db"},
		{"enumerate nothing.db --delta 1", 1, "does not exist"},
		{"query db --vertex Nobody", 1, `unknown vertex "Nobody"`},
		{"query db --delta 20m", 1, "tplex enumerate db --delta 20m --k 2"},
		{"query db --min-size 3", 1, "tplex enumerate db --delta 10m --k 2 --min-size 3"},
		{"query db --sort colour", 2, "duration, size, start"},
		{"query db --from 2025-03-12 --to 2025-03-11", 2, "later than"},
		{"query db --where floor=2", 2, "only role, team"},
		{"query db --show floor", 2, "role, team"},
		{"query db --output db --format tsv", 2, "would replace"},
		{"query db --output out.xyz", 2, ".parquet"},
		{"query db --vertex Nobody --output out.tsv", 1, "unknown vertex"},
		{"show db 12", 2, "not the id"},
		{"show db 12-0123456789abcdef", 1, "no such plex"},
		{"ingest db bad.csv", 1, "bad.csv:3"},
		{"ingest new.db bad.csv", 1, "Nothing was stored"},
		{"ingest db numbers.csv", 1, "dates"},
		{"ingest db absent.csv", 1, "absent.csv"},
		{"ingest office.csv db", 1, "it is a text file"},
		{"ingest db bad.csv --bad-rows bad.csv", 2, "would replace"},
		{"annotate db bare.txt", 1, "--columns vertex,"},
		{"annotate db bare.txt --columns vertex,class", 1, "names no vertex"},
		{"delete db", 2, "--vertex"},
		{"delete db --vertex Nobody", 1, "unknown vertex"},
		{"drop db", 2, "--delta 10m --k 2"},
		{"drop db --delta 1h", 1, "no stored result set"},
		{"backup db people.csv", 1, "already exists"},
	} {
		o := try(t, "", strings.Fields(c.line)...)
		if o.status != c.status || o.stdout != "" || !strings.Contains(o.stderr, c.says) {
			t.Errorf("tplex %s: want status %d and %q, got %+v", c.line, c.status, c.says, o)
		}
		if !slices.Equal(listing(), before) {
			t.Fatalf("tplex %s changed the files", c.line)
		}
	}
}

func TestFindEqualsEnumerateAndQuery(t *testing.T) {
	inOffice(t)
	for _, flags := range []string{
		"", "--count", "--vertex Zoë --sort duration --limit 3 --format json", "--long --format csv --any-vertex Hugo --any-vertex Noor --without Zoë",
		"--at 2025-03-13T15:00", "--from 2025-03-11 --to 2025-03-11T14:00 --window inside", "--min-size 7 --min-duration 20m",
	} {
		if got, want := tplex(t, "find office.csv --delta 600 --workers 3 "+flags), tplex(t, "query db "+flags); got != want {
			t.Errorf("%s:\n%s\nwant\n%s", flags, got, want)
		}
	}
	if got := tplex(t, "query db --at 2025-03-13T16:00 --timezone Europe/Paris --count"); got != "2\n" {
		t.Errorf("at 15:00 UTC there are %s plexes, not the incident room and its briefing", got)
	}
	o := try(t, "", "find", "office.csv", "--delta", "10m", "--algorithm", "bronkerbosch", "--pivot")
	if o.stdout != tplex(t, "query db") || !strings.Contains(o.stderr, "recursive calls: ") {
		t.Errorf("the paper's algorithm: %+v", o)
	}
}

func TestPendingWorkIsShownAndRefused(t *testing.T) {
	inOffice(t)
	tplex(t, "delete db --vertex Hugo --no-refresh")
	if o := try(t, "", "query", "db"); o.status != 1 || !strings.Contains(o.stderr, "tplex refresh db") || !strings.Contains(tplex(t, "info db"), "stale") {
		t.Errorf("got %+v", o)
	}
	tplex(t, "refresh db")
	tplex(t, "export db --output left.tsv")
	if got, want := tplex(t, "query db"), tplex(t, "find left.tsv --delta 10m"); got != want || strings.Contains(got, "Hugo") {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	tplex(t, "enumerate db --delta 1h")
	if o := try(t, "", "stats", "db"); o.status != 1 || !strings.Contains(o.stderr, "--delta 10m --k 2\n  --delta 1h --k 2") {
		t.Errorf("got %+v", o)
	}
}

// content returns what info says of a database, but for the size of its file, and its contacts.
func content(t *testing.T, path string) string {
	var info map[string]json.RawMessage
	if err := json.Unmarshal([]byte(tplex(t, "info "+path+" --format json")), &info); err != nil {
		t.Fatal(err)
	}
	delete(info, "bytes")
	return fmt.Sprintf("%s %s", info, slices.Sorted(strings.Lines(tplex(t, "export "+path))))
}

func TestAnExportIngestsToTheSameContent(t *testing.T) {
	for name, c := range map[string]struct{ flags, text string }{
		"odd labels":    {"", "time,u,v\n1,\"a\tb\",\" c \"\n2,\"=d\"\"\",#e\n3,\"f\ng\",a|b\\\n"},
		"fractions":     {"", "time,u,v\n-1.25,a,b\n7,a,c\n"},
		"milliseconds":  {"", "time,u,v\n1700000000123,a,b\n1700000000999,a,c\n"},
		"large seconds": {"--time-unit s", "time,u,v\n1700000000123,a,b\n1700000000999,a,c\n"},
		"minutes":       {"--time-unit m", "start,end,u,v\n0.5,900,a,b\n3,3,a,c\n"},
		"binned dates":  {"--resolution 1m", "time,u,v\n2025-03-10T09:00:59Z,a,b\n2025-03-10T09:01:00Z,a,b\n"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			write(t, "in.csv", c.text)
			tplex(t, "ingest first in.csv "+c.flags)
			if o := try(t, tplex(t, "export first"), "ingest", "second", "-"); o.status != 0 {
				t.Fatalf("%+v", o)
			}
			if got, want := content(t, "second"), content(t, "first"); got != want {
				t.Errorf("got %s\nwant %s", got, want)
			}
		})
	}
}

func TestTheLadderEndsWhereTheMemoryDoes(t *testing.T) {
	t.Chdir(t.TempDir())
	text := []byte("time,u,v\n")
	for i := range 40_000 {
		text = fmt.Appendf(text, "%d,%d,%d\n", i*3600, i, i+1)
	}
	write(t, "in.csv", string(text))
	tplex(t, "ingest db in.csv")
	o := try(t, "", strings.Fields("profile db --memory 8MiB --workers 1")...)
	if o.status != 0 || !strings.Contains(o.stdout, "\n3600\t1\t3\t0\t") || !strings.Contains(o.stderr, "left out") {
		t.Errorf("got %+v", o)
	}
	if o := try(t, "", strings.Fields("profile db --memory 8MiB --delta 1h,9999d")...); o.status != 1 || !strings.Contains(o.stderr, "Pass --memory") {
		t.Errorf("with --delta: got %+v", o)
	}
}

func TestADryRunShowsRowsAndStoresNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	o := try(t, "from;to;when\na;b;3,5\n", "ingest", "db", "-", "--dry-run", "--columns", "u,v,time")
	if o.status != 0 || o.stdout != "time\tu\tv\n3.5\ta\tb\n" || !strings.Contains(o.stderr, "semicolons") || len(listing()) > 0 {
		t.Errorf("got %+v", o)
	}
}

func TestBadRowsAreKept(t *testing.T) {
	t.Chdir(t.TempDir())
	o := try(t, "time,u,v\n1,a,b\n2,a,c\n3,b,c\nsoon,a,d\n", "ingest", "db", "-", "--bad-rows", "bad.txt")
	if kept := string(must(os.ReadFile("bad.txt"))); o.status != 0 || !strings.Contains(o.stderr, "3 new contacts") || !strings.Contains(kept, "soon") {
		t.Errorf("got %+v and %q", o, kept)
	}
}

func TestTheGraphHasTheMembersAndTheirContacts(t *testing.T) {
	inOffice(t)
	tplex(t, "query db --vertex Chen --vertex Hugo --output meeting.gexf")
	var graph struct {
		Nodes []struct {
			Label string `xml:"label,attr"`
		} `xml:"graph>nodes>node"`
		Edges []struct{} `xml:"graph>edges>edge"`
	}
	if err := xml.Unmarshal(must(os.ReadFile("meeting.gexf")), &graph); err != nil || len(graph.Nodes) != 6 || len(graph.Edges) != 14 {
		t.Errorf("got %v, %v; want 6 people and all their pairs but one", graph, err)
	}
}

func TestLabelsNeverBecomeControlSequences(t *testing.T) {
	t.Chdir(t.TempDir())
	const label = "\x1b[2Jx"
	write(t, "in.csv", "time,u,v\n1,a,"+label+"\n")
	tplex(t, "ingest db in.csv")
	tplex(t, "enumerate db --delta 0 --k 1 --min-size 2")
	id := strings.Fields(tplex(t, "query db"))[5]
	for _, args := range [][]string{{"show", "db", id}, {"query", "db", "--format", "table"}, {"query", "db", "--where", label}} {
		if o := try(t, "", args...); strings.Contains(o.stdout+o.stderr, "\x1b") || !strings.Contains(o.stdout+o.stderr, "[2Jx") {
			t.Errorf("%q: %q", args, o.stdout+o.stderr)
		}
	}
}

func TestTheCommandsAreOneFamily(t *testing.T) {
	reference, types := string(must(os.ReadFile(filepath.Join(root, "docs/commands.md")))), map[string]string{}
	for _, c := range new(app).rootCommand().Commands() {
		if !strings.Contains(c.Example, "tplex "+c.Name()+" ") || !strings.Contains(reference, "tplex "+c.Name()+" ") {
			t.Errorf("%s lacks an example, or is not in the reference", c.Name())
		}
		c.Flags().VisitAll(func(f *pflag.Flag) {
			if !strings.Contains(reference, "`--"+f.Name) {
				t.Errorf("--%s is not in the reference", f.Name)
			}
			if other, ok := types[f.Name]; ok && other != f.Value.Type() && c.Name() != "profile" { // which takes a list of Δ
				t.Errorf("--%s is a %s in %s, and a %s elsewhere", f.Name, f.Value.Type(), c.Name(), other)
			} else if !ok {
				types[f.Name] = f.Value.Type()
			}
		})
	}
}
