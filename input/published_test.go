package input

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/dataset"
)

// countDistinct returns the numbers of vertices, pairs and contacts in a source of instants.
func countDistinct(t *testing.T, source db.Source) string {
	vertices := map[string]uint32{}
	number := func(label string) uint32 {
		n, seen := vertices[label]
		if !seen {
			n = uint32(len(vertices))
			vertices[strings.Clone(label)] = n
		}
		return n
	}
	instants := map[[2]uint32][]int64{}
	for batch, err := range source {
		if err != nil {
			t.Fatal(err)
		}
		for _, c := range batch.Contacts {
			u, v := number(c.U), number(c.V)
			pair := [2]uint32{min(u, v), max(u, v)}
			instants[pair] = append(instants[pair], batch.Clock.Time(c.Time).UnixNano())
		}
	}
	contacts := 0
	for _, ofPair := range instants {
		slices.Sort(ofPair)
		contacts += len(slices.Compact(ofPair))
	}
	return fmt.Sprint(len(vertices), len(instants), contacts)
}

func TestPublishedFilesNeedNoFlags(t *testing.T) {
	list, err := os.ReadFile(dataset.Path(t, "published.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Split(strings.TrimSpace(string(list)), "\n")[1:] {
		fields := strings.Split(line, "\t")
		t.Run(fields[0], func(t *testing.T) {
			t.Parallel()
			source, report := Files(t.Context(), []string{dataset.Path(t, "published/"+fields[0])}, Options{})
			if got, want := countDistinct(t, source), strings.Join(fields[2:5], " "); got != want {
				t.Errorf("got %s vertices, pairs and contacts, want %s", got, want)
			}
			if len(report.Warnings) > 0 {
				t.Errorf("it warns: %q", report.Warnings)
			}
		})
	}
}

func TestPublishedFilesOfOtherShapesStop(t *testing.T) {
	for name, want := range map[string]string{"finches.csv": "--columns u=animal_id,place=logger_id", "primaryschool_metadata.txt": "tplex annotate"} {
		if _, err := readAll(t.Context(), Options{}, dataset.Path(t, "published/"+name)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", name, err, want)
		}
	}
}

func TestPublishedSpellsAndObservations(t *testing.T) {
	for name, want := range map[string][2]int64{"cls33_10_16_96_edges.tsv": {691, 0}, "baboons_obs_data.txt.gz": {5377, 2181}} {
		got, err := readAll(t.Context(), Options{}, dataset.Path(t, "published/"+name))
		if err != nil || got.Rows != want[0] || got.Dropped[emptyEndpoint] != want[1] {
			t.Errorf("%s: got %+v, %v; want rows and empty endpoints %v", name, got.Report, err, want)
		}
	}
}
