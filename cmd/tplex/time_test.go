package main

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"
)

func TestADateIsRefusedAmongPlainNumbers(t *testing.T) {
	withContacts(t, "time,u,v\n20,a,b\n40,a,c\n60,b,c\n")
	tplex(t, "enumerate db --delta 20")
	before := listing()
	lines := []string{"delete db --before", "delete db --vertex a --before", "export db --from", "export db --to", "export db --on"}
	for _, command := range []string{"query db", "stats db", "companions db", "missing db", "find db --delta 20", "find in.csv --delta 20"} {
		lines = append(lines, command+" --from", command+" --to", command+" --at", command+" --on")
	}
	for _, line := range lines {
		expect(t, line+" 2013-12-03", 2, "plain numbers")
	}
	expect(t, "query db --local", 2, "plain numbers")
	expect(t, "stats db --by day", 2, "plain numbers")
	if !slices.Equal(listing(), before) {
		t.Error("the database was changed")
	}
}

func TestFlagsAndFilesReadARepeatedHourAlike(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "in.csv", "time,u,v\n2025-10-26T02:20,a,b\n2025-10-26T02:40,a,c\n")
	tplex(t, "ingest db in.csv --timezone Europe/Paris")
	tplex(t, "delete db --before 2025-10-26T02:30 --timezone Europe/Paris")
	equal(t, "what is left", tplex(t, "export db --local --timezone Europe/Paris"), "time\tu\tv\n2025-10-26T02:40:00+02:00\ta\tc\n")
}

func TestOnSelectsAWholeLocalDay(t *testing.T) {
	text := "time,u,v\n"
	for _, around := range []time.Time{time.Date(2025, 3, 29, 0, 0, 0, 0, time.UTC), time.Date(2025, 10, 25, 0, 0, 0, 0, time.UTC)} {
		for hour := range int64(72) {
			text += fmt.Sprintf("%d,a,b\n", around.Unix()+3600*hour)
		}
	}
	withContacts(t, text)
	for day, hours := range map[string]int{"2025-03-30": 23, "2025-10-26": 25, "2025-07-01": 0} {
		flags := " --timezone Europe/Paris --on " + day
		rows := tplex(t, "export db --local"+flags)
		if strings.Count(rows, "\n"+day+"T") != hours || strings.Count(rows, "\n") != hours+1 {
			t.Errorf("%s has %d hours, not\n%s", day, hours, rows)
		}
		equal(t, day, tplex(t, "find db --delta 0 --k 1 --min-size 2 --count"+flags), fmt.Sprintln(hours))
	}
}

func TestOneBareDateAsAWindowGetsAWarning(t *testing.T) {
	inOffice(t)
	for _, line := range []string{"query db --from 2025-03-11 --to 2025-03-11", "export db --from 2025-03-11 --to 2025-03-11", "stats db --at 2025-03-11"} {
		expect(t, line, 0, "use --on 2025-03-11")
	}
	for _, flags := range []string{"--from 2025-03-11 --to 2025-03-12", "--from 2025-03-11T00:00 --to 2025-03-11T00:00", "--from 2025-03-11"} {
		equal(t, flags, expect(t, "query db --count "+flags, 0, "").stderr, "")
	}
}

func TestEveryTimeCanBeLocal(t *testing.T) {
	withContacts(t, "time,u,v\n1709251199,a,b\n") // the last second of February 2024 in UTC
	tplex(t, "enumerate db --delta 0 --k 1 --min-size 2")
	id := strings.Fields(tplex(t, "query db"))[5]
	lines := []string{"info db", "info db --format json", "show db " + id, "query db --format gexf", "ingest db in.csv --dry-run"}
	for _, command := range []string{"query db", "find db --delta 0 --k 1 --min-size 2", "stats db", "export db", "show db " + id} {
		for _, format := range []string{"table", "tsv", "csv", "json", "jsonl"} {
			lines = append(lines, command+" --format "+format)
		}
	}
	for _, line := range append(lines, "stats db") {
		if o := onTerminal(t, line+" --local --timezone Asia/Tokyo"); !strings.Contains(o.stdout, "2024-03-01T08:59:59+09:00") {
			t.Errorf("%s: %+v", line, o)
		}
	}
	tplex(t, "export db --local --timezone Asia/Tokyo --output out.parquet")
	equal(t, "Parquet, which has only instants", tplex(t, "ingest new out.parquet --dry-run"), "time\tu\tv\n2024-02-29T23:59:59Z\ta\tb\n")
}

func TestDurationsAreSaidInWordsWhereTheUnitIsKnown(t *testing.T) {
	for _, c := range []struct {
		first             int
		ingest, ask, said string
	}{
		{1000, "", "", " 4800 "},
		{1000, "", "--delta 80m", " 1h20m "},
		{1_400_000_000, "", "", " 1h20m "},
		{1000, "--time-unit m", "", " 3d8h "},
	} {
		t.Chdir(t.TempDir())
		write(t, "in.csv", fmt.Sprintf("time,u,v\n%d,a,b\n%d,a,b\n", c.first, c.first+4800))
		tplex(t, "ingest db in.csv "+c.ingest)
		tplex(t, "enumerate db --delta 4800 --k 1 --min-size 2")
		if o := onTerminal(t, "companions db --vertex a "+c.ask); !strings.Contains(o.stdout, c.said) {
			t.Errorf("%+v: %+v", c, o)
		}
		equal(t, "TSV", tplex(t, "companions db --vertex a "+c.ask), "vertex\ttime\tplexes\nb\t4800\t1\n")
	}
}

func TestTimesTooLongForJSONGetAWarning(t *testing.T) {
	for times, warned := range map[[2]string]bool{
		{"1700000000000000001", "1700000000000000101"}:   true,
		{"1700000000.000000001", "1700000000.000000101"}: true,
		{"1700000000000001", "1700000000000101"}:         false,
		{"2023-11-14T22:13:20.000000001Z", "2023-11-15"}: false,
	} {
		withContacts(t, "time,u,v\n"+times[0]+",a,b\n"+times[1]+",a,b\n")
		tplex(t, "enumerate db --delta 0 --k 1 --min-size 2")
		for _, command := range []string{"query db", "find in.csv --delta 0 --k 1 --min-size 2", "export db", "stats db", "info db"} {
			o := expect(t, command+" --format json", 0, "")
			if strings.Contains(o.stderr, "JavaScript") != warned || command != "stats db" && !strings.Contains(o.stdout, times[0]) {
				t.Errorf("%s with %s: %+v", command, times[0], o)
			}
		}
		for _, flags := range []string{"--format tsv", "--format json --count", "--format json --local"} {
			equal(t, flags, expect(t, "query db "+flags, 0, "").stderr, "")
		}
	}
}

func TestStatsFollowALocalCalendar(t *testing.T) {
	// In Tokyo the last of these is on Friday, 1 March.
	withContacts(t, "time,u,v\n2024-02-25T10:00Z,a,b\n2024-02-29T14:59Z,a,b\n2024-02-29T15:00Z,a,b\n")
	tplex(t, "enumerate db --delta 0 --k 1 --min-size 2")
	for flags, want := range map[string]string{
		"--by month":                                               "2024-02-01T00:00:00Z 3",
		"--by month --timezone Asia/Tokyo":                         "2024-01-31T15:00:00Z 2, 2024-02-29T15:00:00Z 1",
		"--by week --timezone Asia/Tokyo --local":                  "2024-02-19T00:00:00+09:00 1, 2024-02-26T00:00:00+09:00 2",
		"--by day --timezone Asia/Tokyo --local --from 2024-02-26": "2024-02-29T00:00:00+09:00 1, 2024-03-01T00:00:00+09:00 1",
	} {
		var bins []string
		for line := range strings.Lines(tplex(t, "stats db "+flags)) {
			if cells := strings.Fields(line); cells[0] == "time" {
				bins = append(bins, cells[1]+" "+cells[3])
			}
		}
		equal(t, flags, strings.Join(bins, ", "), want)
	}
	if o := onTerminal(t, "stats db --by month --timezone Asia/Tokyo"); !strings.Contains(o.stdout, "2024-02  2  ") || !strings.Contains(o.stdout, "2024-03  1  ") {
		t.Errorf("the bars: %+v", o)
	}
	expect(t, "stats db --by day --bins 3", 2, "cannot be combined")
}
