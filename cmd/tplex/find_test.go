package main

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
)

func TestFindEqualsEnumerateAndQuery(t *testing.T) {
	inOffice(t)
	tplex(t, "ingest bare office.csv")
	before := listing()
	for _, flags := range []string{
		"", "--count", "--vertex Zoë --sort duration --limit 3 --format json", "--long --format csv --any-vertex Hugo --any-vertex Noor --without Zoë",
		"--at 2025-03-13T15:00", "--from 2025-03-11 --to 2025-03-11T14:00 --window inside", "--min-size 7 --min-duration 20m",
		"--on 2025-03-13 --local", "--vertex Chen --format gexf",
	} {
		want := tplex(t, "query db "+flags)
		equal(t, "a stored set "+flags, tplex(t, "find db --delta 10m "+flags), want)
		if strings.Contains(flags, "gexf") { // it has the attributes, which only db has
			continue
		}
		equal(t, "a file "+flags, tplex(t, "find office.csv --delta 600 --workers 3 "+flags), want)
		equal(t, "no stored set "+flags, tplex(t, "find bare --delta 10m "+flags), want)
	}
	equal(t, "below the floor of the stored set", tplex(t, "find db --delta 10m --min-size 4"), tplex(t, "find office.csv --delta 10m --min-size 4"))
	if !slices.Equal(listing(), before) {
		t.Error("find changed the files")
	}
	if got := tplex(t, "query db --at 2025-03-13T16:00 --timezone Europe/Paris --count"); got != "2\n" {
		t.Errorf("at 15:00 UTC there are %s plexes, not the incident room and its briefing", got)
	}
	o := try(t, "", "find", "office.csv", "--delta", "10m", "--algorithm", "bronkerbosch", "--pivot")
	if o.stdout != tplex(t, "query db") || !strings.Contains(o.stderr, "recursive calls: ") {
		t.Errorf("the paper's algorithm: %+v", o)
	}
}

func TestFindSearchesOnlyWhatIsAsked(t *testing.T) {
	text := "time,u,v\n1,x,y\n1,x,z\n1,y,z\n"
	for i := range 50 {
		text += fmt.Sprintf("%[1]d,a%[1]d,b%[1]d\n%[1]d,a%[1]d,c%[1]d\n%[1]d,b%[1]d,c%[1]d\n", 10+i)
	}
	withContacts(t, text)
	for _, data := range []string{"db", "in.csv"} {
		line := "find " + data + " --delta 0 --k 1 --max-plexes 5 "
		expect(t, line, 1, "too many plexes")
		for _, flags := range []string{"--vertex x", "--any-vertex x --any-vertex y", "--at 1", "--to 5", "--to 5 --window inside", "--vertex x --distinct"} {
			equal(t, line+flags, strings.Join(column(tplex(t, line+flags), 4), " "), "x|y|z")
		}
	}
}

func TestAStaticGraphNeedsNoDelta(t *testing.T) {
	withContacts(t, "time,u,v\n0,a,b\n0,b,c\n0,a,c\n0,c,d\n")
	want := tplex(t, "find in.csv --delta 0 --k 1")
	equal(t, "find", tplex(t, "find db --k 1"), want)
	expect(t, "query db --k 1", 1, "tplex enumerate db --delta 0 --k 1")
	tplex(t, "enumerate db --k 1")
	equal(t, "query", tplex(t, "query db"), want)
	equal(t, "profile", tplex(t, "profile db --k 1"), "delta\tdegeneracy\tmax_size\testimated_plexes\taccuracy\n0\t2\t3\t1\texact\n")
}

func TestShowExplainsEveryRowOfFind(t *testing.T) {
	inOffice(t)
	tplex(t, "ingest bare office.csv")
	for _, flags := range []string{"--delta 10m", "--delta 1h --k 1 --pad"} {
		ids := column(tplex(t, "find bare --min-size 1 --sort size "+flags), 0)
		ids = []string{ids[0], ids[len(ids)/2], ids[len(ids)-1]}
		tplex(t, "backup bare all")
		tplex(t, "enumerate all --min-size 1 "+flags)
		for _, id := range ids {
			want := tplex(t, "show all "+id)
			equal(t, "with no result set", tplex(t, "show bare "+id+" "+flags), want)
			equal(t, "beside a result set that may lack it", tplex(t, "show db "+id+" "+flags), want)
		}
		expect(t, "show bare "+ids[0], 1, "--delta D")
		expect(t, "show bare "+ids[0]+" --delta 3m", 1, "no plex for --delta 3m --k 2")
		if err := os.Remove("all"); err != nil {
			t.Fatal(err)
		}
	}
}

// column returns one column of TSV, without its header.
func column(tsv string, at int) (cells []string) {
	for line := range strings.Lines(tsv) {
		cells = append(cells, strings.Split(strings.TrimSuffix(line, "\n"), "\t")[at])
	}
	return cells[1:]
}

func TestDistinctLeavesOutVariants(t *testing.T) {
	// Four people meet from 0 to 9, and a fifth joins them from 4 to 5. A second meeting is at 20.
	text := "start,end,u,v\n20,20,a,b\n20,20,a,c\n20,20,b,c\n"
	for i, u := range "abcd" {
		text += fmt.Sprintf("4,5,%c,e\n", u)
		for _, v := range "abcd"[:i] {
			text += fmt.Sprintf("0,9,%c,%c\n", u, v)
		}
	}
	withContacts(t, text)
	tplex(t, "enumerate db --delta 0 --k 1")
	for flags, want := range map[string]string{
		"--sort person-time":               "a|b|c|d a|b|c|d|e a|b|c",
		"--distinct":                       "a|b|c|d a|b|c",
		"--distinct --sort size --limit 1": "a|b|c|d",
		"--distinct --vertex e":            "a|b|c|d|e",
		"--distinct --max-overlap 0.79":    "a|b|c|d a|b|c",
		"--max-overlap 0.8":                "a|b|c|d a|b|c|d|e a|b|c",
	} {
		for _, command := range []string{"query db ", "find db --delta 0 --k 1 ", "find in.csv --delta 0 --k 1 "} {
			equal(t, command+flags, strings.Join(column(tplex(t, command+flags), 4), " "), want)
		}
	}
	equal(t, "the count", tplex(t, "query db --distinct --count"), "2\n")
	equal(t, "the companions", strings.Join(column(tplex(t, "companions db --vertex a --distinct"), 0), " "), "b c d")
	if o := onTerminal(t, "stats db --distinct"); !strings.HasPrefix(o.stdout, "2 plexes") {
		t.Errorf("stats: %+v", o)
	}
	expect(t, "query db --max-overlap 25", 2, "from 0 to 1")
}

func TestALongListOnATerminalPointsToGatherings(t *testing.T) {
	inOffice(t)
	const long = "find db --delta 2m "
	for line, lines := range map[string]int{
		long: 1, long + "--format json": 1, long + "--limit 10": 0, long + "--max-overlap 1": 0, long + "--count": 0, long + "-o out.tsv": 0, "query db": 0,
	} {
		if o := onTerminal(t, line); o.status != 0 || strings.Count(o.stderr, "tplex gatherings") != lines || strings.Count(o.stderr, "\n") != lines {
			t.Errorf("%s: status %d and %q", line, o.status, o.stderr)
		}
	}
	equal(t, "in a pipe", expect(t, long, 0, "").stderr, "")
}

const triangle = "time,u,v\n1,a,b\n1,b,c\n1,a,c\n"

func TestContactsWithOneTimeNeedNoDelta(t *testing.T) {
	withContacts(t, triangle)
	equal(t, "the plexes", tplex(t, "find in.csv --k 1"), tplex(t, "find in.csv --k 1 --delta 0"))
	write(t, "later.csv", "time,u,v\n2,a,b\n")
	write(t, "both.csv", triangle+"2,a,b\n")
	for _, files := range []string{"in.csv later.csv", "both.csv"} {
		expect(t, "find --k 1 "+files, 2, "tplex: --delta is missing")
	}
}

func TestAnyTieNeedsASortAndALimit(t *testing.T) {
	withContacts(t, "time,u,v\n1,x,y\n1,x,z\n1,y,z\n1,z,a\n")
	line := "find db --delta 0 --k 1 --min-size 2 "
	equal(t, "the only largest", tplex(t, line+"--sort size --limit 1 --any-tie"), tplex(t, line+"--sort size --limit 1"))
	for _, flags := range []string{"", "--limit 1", "--sort size", "--sort start --limit 1"} {
		expect(t, line+"--any-tie "+flags, 2, "--any-tie: it needs a limit and a sort")
	}
}
