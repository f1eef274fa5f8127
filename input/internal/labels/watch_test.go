package labels

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func TestFold(t *testing.T) {
	for label, want := range map[string]string{
		"Ann.": "ann", "ＡＮＮ": "ann", "STRASSE": "strasse", "Straße": "strasse", "Zoe\u0308": "zoë", "A\u00a0B": "a b", "...": "...",
	} {
		if got := Fold(label); got != want {
			t.Errorf("%q: got %q, want %q", label, got, want)
		}
	}
}

func TestWatchAndFirstsAgreeWithAMap(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 1))
	direct, filtered, firsts := NewWatch(1<<30), NewWatch(1<<30), new(Firsts)
	filtered.countdown = 0
	var want []string
	seen := map[string]bool{}
	for range 30_000 {
		label := fmt.Sprint("vertex", random.IntN(10_000))
		direct.See(label)
		firsts.See(label)
		if !seen[label] {
			seen[label] = true
			want = append(want, label)
		}
	}
	if !filtered.SeeFirsts(firsts) || !slices.Equal(direct.labels, want) || !slices.Equal(filtered.labels, want) {
		t.Errorf("got %d and %d labels, want %d", len(direct.labels), len(filtered.labels), len(want))
	}
}

func TestAFullWatchTakesOnlyPlaceholders(t *testing.T) {
	w := NewWatch(10 * bytesPerLabel)
	for i := range 1000 {
		w.See(fmt.Sprint("p", i))
	}
	w.See("NA")
	if len(w.labels) > 11 || !w.has("NA") {
		t.Errorf("got %q", w.labels)
	}
}

func TestReview(t *testing.T) {
	for labels, want := range map[string]string{
		"Ann_ann_Bo_bo":     `"Ann" and "ann" as two vertices (and 1 more pair`,
		"7_7.0":             "labels are text",
		"a@x_Ann <a@x>":     "one address",
		"a_null":            "--ignore-vertex null",
		"1_-1":              "--ignore-vertex -1",
		"-1_-2_-3_-4_-5_-6": "",
		"Nan_007_7":         "",
		"Zoë_Zoe\u0308":     "",
	} {
		w := NewWatch(1 << 20)
		for label := range strings.SplitSeq(labels, "_") {
			w.See(label)
		}
		if got := strings.Join(w.Review(Vertices).Warnings(false), "\n"); !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%s: got %q, want %q", labels, got, want)
		}
	}
}

func TestSidesAndHubAgreeWithTheirDefinitions(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 1))
	for round := range 200 {
		var sides Sides
		var hub Hub
		left, right, degree := map[string]bool{}, map[string]bool{}, map[string]int{}
		const contacts = 60
		for range contacts {
			u, v := fmt.Sprint("a", random.IntN(1+round%3)), fmt.Sprint("b", random.IntN(10))
			if random.IntN(100) == 0 {
				u, v = v, u
			}
			sides.See(u, v)
			hub.See(u, v)
			left[u], right[v] = true, true
			degree[u]++
			degree[v]++
		}
		apart, wantHub := true, ""
		for label, count := range degree {
			apart = apart && left[label] != right[label]
			if count == contacts {
				wantHub = label
			}
		}
		if sides.Apart() != apart || hub.Label() != wantHub {
			t.Errorf("round %d: got %t and %q, want %t and %q", round, sides.Apart(), hub.Label(), apart, wantHub)
		}
	}
}
