package main

import (
	"encoding/xml"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/tplexdb/tplex/cmd/tplex/internal/app"
	"github.com/tplexdb/tplex/cmd/tplex/internal/commands"
	"github.com/tplexdb/tplex/cmd/tplex/internal/console"
)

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
		{"enumerate db --delta 10m --min-size 3 --max-plexes 3", 1, "larger --min-size"},
		{"enumerate db --delta 1h --temp-dir nowhere", 1, "not a directory"},
		{"query nothing.db", 1, "tplex ingest nothing.db"},
		{"enumerate nothing.db --delta 1", 1, "does not exist"},
		{"query db --vertex Nobody", 1, `unknown vertex "Nobody"`},
		{"query db --delta 20m", 1, "tplex enumerate db --delta 20m --k 2"},
		{"query db --min-size 3", 1, "tplex enumerate db --delta 10m --k 2 --min-size 3"},
		{"query db --sort colour", 2, "duration, isolation, person-time, size, start"},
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
		{"ingest new.db bad.csv --bad-rows ./new.db", 2, "would replace"},
		{"ingest db numbers.csv --bad-rows bare.txt", 1, "Nothing was stored"},
		{"ingest db absent.csv --bad-rows new.txt", 1, "absent.csv"},
		{"find absent.csv --delta 1 --bad-rows bare.txt", 1, "absent.csv"},
		{"find . --delta 1 --output people.csv", 2, "would replace"},
		{"find bad.csv --delta 1 --bad-rows out.csv --output ./out.csv", 2, "name one file"},
		{"find office.csv --delta 1 --format tsv --output db", 2, "would replace a database"},
		{"delete db --vertex Hugo --dry-run", 0, "would remove 189 contacts of 2,306, and forget 1 vertex of 18"},
		{"ingest new.db db", 1, "tplex export db | tplex ingest new.db -"},
		{"ingest new.db office.csv --local", 2, "--dry-run"},
		{"find db --delta 10m --max-size 4 --format jsonl", 0, "--min-size is 5"},
		{"find db", 2, "tplex profile db"},
		{"find db --delta 10m --columns u,v,time", 2, "--columns says how to read contact files"},
		{"find office.csv db --delta 10m", 2, "db is a database"},
		{"find absent.csv --delta 10m --from soon", 2, "--from"},
		{"find absent.csv --delta soon", 2, "--delta"},
		{"query db --on 2025-03-11 --from 2025-03-11", 2, "cannot be combined"},
		{"query db --on 2025-03-11T09:00", 2, "no day"},
		{"query db --at 2025-03-30T02:30 --timezone Europe/Paris", 2, "--at"},
		{"query db --local --timezone Mars/Olympus", 2, "--timezone"},
		{"query db --vertex=", 1, "unknown vertex"},
		{"delete db --vertex= --before 2025-03-12", 1, "unknown vertex"},
		{"delete db --vertex Hugo --before=", 2, "--before"},
		{"annotate db bare.txt", 1, "--columns vertex,"},
		{"annotate db bare.txt --columns vertex,class", 1, "names no vertex"},
		{"delete db", 2, "--vertex"},
		{"delete db --vertex Nobody", 1, "unknown vertex"},
		{"drop db", 2, "--delta 10m --k 2"},
		{"drop db --delta 1h", 1, "no stored result set"},
		{"backup db people.csv", 1, "already exists"},
	} {
		if o := expect(t, c.line, c.status, c.says); o.stdout != "" {
			t.Errorf("tplex %s printed %q", c.line, o.stdout)
		}
		if !slices.Equal(listing(), before) {
			t.Fatalf("tplex %s changed the files", c.line)
		}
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

func TestAFloorNeverRisesUnasked(t *testing.T) {
	inOffice(t)
	want := tplex(t, "query db")
	write(t, "late.csv", "time,u,v\n2025-03-12T03:00,Amara,Newcomer\n")
	tplex(t, "ingest db late.csv --no-refresh")
	for _, flags := range []string{"--min-size 7", "--min-duration 1h"} {
		expect(t, "enumerate db --delta 10m "+flags, 0, "first run tplex drop db --delta 10m --k 2")
		equal(t, flags, tplex(t, "query db"), want)
	}
	equal(t, "with the same floors", expect(t, "enumerate db --delta 10m --min-size 5", 0, "").stderr, "already stored: 22 plexes for --delta 10m --k 2\n")
}

func TestAProfileEndsWhereTheMemoryDoes(t *testing.T) {
	t.Chdir(t.TempDir())
	text := []byte("time,u,v\n")
	for i := range 100_000 {
		text = fmt.Appendf(text, "%d,%d,%d\n", i*3600, 2*i, 2*i+1)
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
	reference := read(filepath.Join(root, "docs/commands.md"))
	types := map[string]string{}
	for _, c := range commands.Root(new(app.App)).Commands() {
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

func TestEveryCommandKeepsWithinItsAllocation(t *testing.T) {
	withContacts(t, triangle)
	t.Setenv("SLURM_CPUS_PER_TASK", "1")
	t.Setenv("SLURM_MEM_PER_CPU", "400")
	for line, want := range map[string]string{"info db": "300 MiB, 1 workers", "find db --memory 64MiB --workers 3": "64 MiB, 3 workers"} {
		var got string
		a := &app.App{Console: console.Console{Stdout: io.Discard, Stderr: io.Discard}}
		a.TuneRuntime = func(memory int64, workers int) { got = fmt.Sprintf("%d MiB, %d workers", memory>>20, workers) }
		commands.Run(t.Context(), a, strings.Fields(line))
		equal(t, line, got, want)
	}
}

func TestAQuotedAttributeNameMayHoldAnEqualsSign(t *testing.T) {
	withContacts(t, triangle)
	write(t, "people.csv", "vertex,x=y\na,1\n")
	tplex(t, "annotate db people.csv")
	equal(t, "the count", tplex(t, `find db --k 1 --count --where "x=y"=1`), "1\n")
}
