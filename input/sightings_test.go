package input

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/tplexdb/tplex/db"
)

func TestSightings(t *testing.T) {
	at := func(o Options) Options {
		o.Columns = "u=who,place=where"
		return o
	}
	const reads = "t,who,where\n61,a,x\n119,b,x\n120,c,x\n61,d,y\n"
	check(t, []example{
		{name: "instants", content: "t,who,where\n1,a,x\n1,b,x\n2,c,x\n1,d,\n", options: at(Options{}), want: "1 a b", note: "paired 3 sightings among themselves"},
		{name: "stay", content: reads, options: at(Options{Stay: 58 * time.Second}), want: "119 a b|120..177 b c"},
		{name: "bins", content: reads, options: at(Options{Resolution: time.Minute}), want: "60 a b"},
		{name: "an end outranks the stay", content: "start,end,who,where\n0,1,a,x\n0,,b,x\n5,9,c,x\n", options: at(Options{Stay: 6 * time.Second}), want: "0..1 a b|5..6 b c"},
		{name: "from and to", content: "who,where,from,to\na,x,2024-05-06,2024-05-07\nb,x,2024-05-07,2024-05-09\n", options: at(Options{}), want: "2024-05-07T00:00:00Z a b"},
		{name: "the names of the roles", content: "time,u,place\n1,a,x\n1,b,x\n", want: "1 a b"},
		{name: "a place of two columns", content: "1 a A 1\n1 b A 1\n1 c B 1\n", options: Options{Columns: "time,u,place,place"}, want: "1 a b"},
		{name: "a vertex named as a place", content: "t,who,where\n1,1,1\n1,2,1\n", options: at(Options{}), want: "1 1 2"},
		{name: "spellings of a place", content: "t,who,where\n1,a,Hall\n1,b,hall\n1,c,hall\n", options: at(Options{}), want: "1 b c", note: "two places"},
		{name: "folded place", content: "t,who,where\n1,a,Hall\n1,b,hall\n", options: at(Options{FoldCase: true}), want: "1 a b"},
		{name: "no place", content: "t,who,where\n1,a,NA\n1,b,NA\n", options: at(Options{}), want: "1 a b", note: `--keep 'place!="NA"'`},
		{name: "no place dropped", content: "t,who,where\n1,a,NA\n1,b,NA\n1,a,x\n1,c,x\n", options: at(Options{Keep: []string{`place!="NA"`}}), want: "1 a c"},
		{name: "a full crowd", content: "t,who,where\n1,a,x\n1,b,x\n1,a,x\n", options: at(Options{MaxCrowd: 2}), want: "1 a b"},

		{name: "nobody meets", content: "t,who,where\n1700000001,a,x\n1700000002,b,x\n", options: at(Options{}), fails: "say how long one lasts with --stay"},
		{name: "nobody overlaps", content: "t,who,where\n1,a,x\n9,b,x\n", options: at(Options{Stay: time.Second}), fails: "last longer with --stay"},
		{name: "a crowd", content: reads, options: at(Options{MaxCrowd: 2, Stay: time.Hour}), fails: `the crowd at "x" at time 120 has more than the 2 of --max-crowd`},
		{name: "a stay without places", content: "t,u,v\n1,a,b\n", options: Options{Stay: time.Second}, fails: "place=NAME"},
	})
}

// A visit is a random sighting, in tenths of a second.
type visit struct {
	vertex, place string
	start, end    int64
}

// meetings pairs visits in the plainest way. Times are in tenths, and so is the length of a tick.
func meetings(visits []visit, tick int64, exclusive bool) map[db.Contact]bool {
	type spot struct {
		place string
		tick  int64
	}
	present := map[spot]map[string]bool{}
	for _, v := range visits {
		for tenth := v.start; tenth < v.end || tenth == v.end && !exclusive; tenth++ {
			s := spot{v.place, (tenth+1000*tick)/tick - 1000} // rounded down, also below zero
			if present[s] == nil {
				present[s] = map[string]bool{}
			}
			present[s][v.vertex] = true
		}
	}
	contacts := map[db.Contact]bool{}
	for s, vertices := range present {
		for u := range vertices {
			for v := range vertices {
				if u < v {
					contacts[db.Contact{Time: s.tick, U: u, V: v}] = true
				}
			}
		}
	}
	return contacts
}

func TestSightingsAgreeWithBruteForce(t *testing.T) {
	tenths := func(n int64) string { return fmt.Sprintf("%.1f", float64(n)/10) }
	for seed := range uint64(rounds(40)) {
		random := rand.New(rand.NewPCG(seed, 7))
		o := Options{
			Columns: pick(random, "u,place,time", "u,place,time,end", "u,place,time,duration"), TempDir: t.TempDir(),
			Resolution: pick(random, 0, 0, time.Second, 3*time.Second), ExclusiveEnd: random.IntN(2) == 0,
			Memory: pick[int64](random, 0, 40_000), // so little that they spill
		}
		if o.Columns == "u,place,time" {
			o.Stay = time.Duration(1+random.IntN(5)) * time.Second
		}
		visits := make([]visit, pick(random, 40, 300))
		step := pick[int64](random, 1, 10) // of the second file, which may need a finer tick than the first
		var files [2]strings.Builder
		for i := range visits {
			file := 2 * i / len(visits)
			grain := []int64{10, step}[file]
			v := visit{vertex: fmt.Sprint("v", random.IntN(9)), place: fmt.Sprint("p", random.IntN(3)), start: grain * (random.Int64N(600/grain) - 100/grain)}
			v.end = v.start + grain*random.Int64N(80/grain)
			last := tenths(v.end)
			if o.Stay != 0 {
				v.end = v.start + int64(o.Stay/time.Second)*10
			} else if strings.HasSuffix(o.Columns, "duration") {
				last = tenths(v.end - v.start)
			}
			visits[i] = v
			fmt.Fprintln(&files[file], v.vertex, v.place, tenths(v.start), last)
		}
		dir := writeFiles(t, "a", files[0].String(), "b", files[1].String())
		got, err := readAll(t.Context(), o, dir)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		want := meetings(visits, int64(got.clock.Tick/(time.Second/10)), o.ExclusiveEnd)
		if !maps.Equal(got.ticks(), want) {
			t.Errorf("seed %d, %+v: got %d contacts, want %d", seed, o, len(got.ticks()), len(want))
		}
		paths := pick(random, []string{dir}, []string{filepath.Join(dir, "b"), filepath.Join(dir, "a")}) // the finer tick must come first
		if kept := ingestEach(t, o, paths...); !maps.Equal(kept.ticks(), want) {
			t.Errorf("seed %d, %+v: the database paired them into %d contacts, want %d", seed, o, len(kept.ticks()), len(want))
		}
		if left := must(os.ReadDir(o.TempDir)); len(left) > 0 {
			t.Errorf("seed %d: it left %v", seed, left)
		}
	}
}

// ingestEach keeps the sightings of each path in an ingest of its own, and returns the contacts.
func ingestEach(t *testing.T, o Options, paths ...string) (got result) {
	d := must(db.OpenTemporary(db.Options{TempDir: t.TempDir()}))
	defer d.Close()
	o.Database, o.KeepSightings = d, true
	for _, path := range paths {
		source, _ := Files(t.Context(), []string{path}, o)
		must(d.Ingest(t.Context(), source, db.IngestOptions{}))
	}
	for c, err := range d.Export(t.Context(), nil, nil) {
		got.contacts = append(got.contacts, must(c, err))
	}
	return got
}

func TestSightingsThatDoNotFitGoToDisk(t *testing.T) {
	o := Options{Columns: "time,u,place", Memory: 40_000, TempDir: t.TempDir() + "/missing"}
	if _, err := readText(t, strings.Repeat("1 a x\n1 b x\n", 500), o); err == nil || !strings.Contains(err.Error(), "missing") {
		t.Errorf("got %v, want an error about the folder", err)
	}
}
