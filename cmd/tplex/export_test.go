package main

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"hash/crc32"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tplexdb/tplex/cmd/tplex/internal/app"
	"github.com/tplexdb/tplex/cmd/tplex/internal/results"
	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/dataset"
)

var awkwardLabels = []string{
	"+3361", "'+3361", "''+3361", "@ann", "=1+1", "-x", "-5", "'-5", "'", "'tis", " =a", "' =a", " a", "a ", " ", "\u00a0a", "#x", "# x", "%x",
	`"`, `"a"`, `a"b`, `a\b`, `a\`, `\N`, "a|b", "a,b", "a;b", "a; b", "Smith, Ann", "Ann <ann@x.example>", "ann@x.example", "a b",
	"007", "7", "7.0", "1e3", "NA", "null", "true", "#N/A", "time", "u", "[1]", `{"a":1}`, "Zoë", "漢", "🙂", "\ufeffa", "Ann", "ann",
}

var labelsWithControls = []string{"a\tb", "\ta", "a\nb", "a\r\nb", "a\rb", "\r", "\n=a", "a\n#b", "\x1b[2J", "a\u2028b", "a\x1a"}

// A timeRange is a clock, and the tick after which a test's contacts lie.
type timeRange struct {
	clock db.Clock
	first int64
}

var timeRanges = map[string]timeRange{
	"seconds":              {db.Clock{Unit: time.Second, Tick: time.Second}, -500},
	"fractions":            {db.Clock{Unit: time.Second, Tick: time.Millisecond}, -500},
	"odd fractions":        {db.Clock{Unit: time.Second, Tick: 300 * time.Millisecond}, 0},
	"long fractions":       {db.Clock{Unit: time.Second, Tick: time.Nanosecond}, 1.7e18},
	"long negative times":  {db.Clock{Unit: time.Second, Tick: time.Nanosecond}, -1.7e18},
	"large seconds":        {db.Clock{Unit: time.Second, Tick: time.Second}, 1.7e12},
	"like compact dates":   {db.Clock{Unit: time.Second, Tick: time.Second}, 20131203083000},
	"Unix milliseconds":    {db.Clock{Unit: time.Millisecond, Tick: time.Millisecond}, 1.7e12},
	"Unix nanoseconds":     {db.Clock{Unit: time.Nanosecond, Tick: time.Nanosecond}, 1.7e18},
	"small milliseconds":   {db.Clock{Unit: time.Millisecond, Tick: time.Millisecond}, 0},
	"minutes":              {db.Clock{Unit: time.Minute, Tick: 6 * time.Second}, 0},
	"binned numbers":       {db.Clock{Unit: time.Second, Tick: 20 * time.Second}, 0},
	"dates":                {db.Clock{Dates: true, Unit: time.Second, Tick: time.Second}, 1.7e9},
	"dates before 1970":    {db.Clock{Dates: true, Unit: time.Second, Tick: time.Millisecond}, -2e12},
	"dates in nanoseconds": {db.Clock{Dates: true, Unit: time.Second, Tick: time.Nanosecond}, 1.7e18},
	"binned dates":         {db.Clock{Dates: true, Unit: time.Second, Tick: time.Minute}, 2.9e7},
}

// randomBatch returns few contacts or many, with or without durations, and on every tick or only on round ones.
func randomBatch(r *rand.Rand, times timeRange, labels []string) db.Batch {
	batch := db.Batch{Clock: times.clock}
	longest := []int64{1, 5}[r.IntN(2)]
	step := []int64{1, 10}[r.IntN(2)]
	for range []int{1, 3, 300}[r.IntN(3)] {
		ends := r.Perm(len(labels))
		batch.Contacts = append(batch.Contacts,
			db.Contact{Time: times.first + step*r.Int64N(1000), Duration: r.Int64N(longest), U: labels[ends[0]], V: labels[ends[1]]})
	}
	return batch
}

func storeContacts(t *testing.T, path string, batch db.Batch) {
	d := must(db.Open(path, app.ToCreate))
	defer d.Close()
	must(d.Ingest(t.Context(), func(yield func(db.Batch, error) bool) { yield(batch, nil) }, db.IngestOptions{}))
}

// content returns the clock and the contacts of a database, as the library has them.
func content(t *testing.T, path string) string {
	d := must(db.Open(path, app.ToRead))
	defer d.Close()
	var lines []string
	for c, err := range d.Export(t.Context(), nil, nil) {
		lines = append(lines, fmt.Sprintf("%d+%d %q %q %v\n", c.Time, c.Duration, c.U, c.V, err))
	}
	slices.Sort(lines)
	return fmt.Sprintf("%+v\n%s", must(d.Info(t.Context())).Clock, lines)
}

func TestAnExportComesBackTheSame(t *testing.T) {
	rounds := 1
	if dataset.Long() {
		rounds = 20
	}
	for name, times := range timeRanges {
		for _, format := range results.RowFormats {
			t.Run(name+"/"+string(format), func(t *testing.T) {
				labels := awkwardLabels
				if format != "table" {
					labels = slices.Concat(labels, labelsWithControls)
				}
				for round := range rounds {
					t.Chdir(t.TempDir())
					r := rand.New(rand.NewPCG(uint64(round), uint64(crc32.ChecksumIEEE([]byte(t.Name())))))
					storeContacts(t, "first", randomBatch(r, times, labels))
					exported := tplex(t, "export first --format "+string(format))
					if o := try(t, exported, "ingest", "second", "-"); o.status != 0 {
						t.Fatalf("%s\n%.500q", o.stderr, exported)
					}
					equal(t, "the second database", content(t, "second"), content(t, "first"))
				}
			})
		}
	}
}

func TestLabelsThatLookLikeListsComeBackWhole(t *testing.T) {
	for _, label := range []string{"b@x;c@x", "b@x c@x", "b and c", "b|c", "b,c", `["b","c"]`} {
		t.Chdir(t.TempDir())
		storeContacts(t, "first", db.Batch{Contacts: []db.Contact{{U: "a", V: label}, {Time: 1, U: "b", V: "c"}}})
		for _, format := range results.RowFormats {
			try(t, tplex(t, "export first --format "+string(format)), "ingest", string(format), "-")
			equal(t, label+" in "+string(format), content(t, string(format)), content(t, "first"))
		}
	}
}

func TestANameWithACommaAddsNothingToAnExport(t *testing.T) {
	const text = "time,u,v\n1,\"Jones, Bo\",\"Smith, Ann\"\n2,Cy,\"Smith, Ann\"\n"
	withContacts(t, text)
	equal(t, "CSV", tplex(t, "export db --format csv"), text)
	equal(t, "TSV", tplex(t, "export db"), "time\tu\tv\n1\tJones, Bo\tSmith, Ann\n2\tCy\tSmith, Ann\n")
}

func TestAnExportSuitsOtherPrograms(t *testing.T) {
	t.Chdir(t.TempDir())
	batch := db.Batch{}
	for _, label := range slices.Concat(awkwardLabels, labelsWithControls) {
		batch.Contacts = append(batch.Contacts, db.Contact{U: label, V: "other"})
	}
	storeContacts(t, "db", batch)
	records := must(csv.NewReader(strings.NewReader(tplex(t, "export db --format csv"))).ReadAll())
	equal(t, "the header", strings.Join(records[0][:3], " "), "time u v")
	formula := regexp.MustCompile(`^[ \n]*[=+@\t\r]|^[ \n]*-\D`)
	for _, cell := range slices.Concat(records...) {
		if formula.MatchString(cell) {
			t.Errorf("a spreadsheet would evaluate %q", cell)
		}
	}
	var rows []map[string]json.RawMessage
	if err := json.Unmarshal([]byte(tplex(t, "export db --format json")), &rows); err != nil || len(rows) != len(batch.Contacts) || rows[0]["u"] == nil {
		t.Errorf("JSON: %s, %v", rows, err)
	}
	expect(t, "export db --format table", 0, "control characters")
}

func TestAnExportOfUsualTimesHasNoFurtherColumn(t *testing.T) {
	for _, time := range []string{"7", "-1.25", "1700000000", "1700000000123", "1700000000123456789", "2025-03-10T09:00:00Z", "2025-03-10T09:00:00.25Z"} {
		text := "time,u,v\n" + time + ",a,b\n"
		withContacts(t, text)
		equal(t, "CSV", tplex(t, "export db --format csv"), text)
	}
}

func TestApostrophesInOtherFilesAreKept(t *testing.T) {
	withContacts(t, "time,u,v\n1,'+3361,+3361\n")
	equal(t, "TSV", tplex(t, "export db"), "time\tu\tv\n1\t'+3361\t+3361\n")
}
