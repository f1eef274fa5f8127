package paper

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/tplexdb/tplex/internal/dataset"
	"github.com/tplexdb/tplex/internal/oracle"
	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/internal/testgraph"
)

// list runs BronKerbosch and returns its plexes as the oracle would, and its number of calls.
func list(t *testing.T, g *testgraph.Graph, o Options) ([]oracle.Plex, int64) {
	t.Helper()
	var plexes []oracle.Plex
	calls, err := BronKerbosch(t.Context(), g, o, func(p temporal.Plex[temporal.Rank]) error {
		plexes = append(plexes, g.Labelled(p))
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	slices.SortFunc(plexes, oracle.Compare)
	return plexes, calls
}

func TestAgreesWithOracle(t *testing.T) {
	graphs := 600
	if dataset.Long() {
		graphs = 20_000
	} else if testing.Short() {
		graphs = 20
	}
	r := rand.New(rand.NewPCG(1, 2))
	for range graphs {
		contacts, delta, pad := oracle.Random(r), r.Int64N(1+r.Int64N(16)), r.IntN(2) == 0
		g := testgraph.New(contacts, delta, pad)
		for k := 1; k <= 4; k++ {
			want := oracle.Plexes(contacts, delta, k, 1, pad)
			for minSize := 1; minSize <= g.Vertices()+1; minSize++ {
				want = slices.DeleteFunc(want, func(p oracle.Plex) bool { return len(p.Members) < minSize })
				for _, pivot := range []bool{false, true} {
					o := Options{K: k, MinSize: minSize, Pivot: pivot}
					got, _ := list(t, g, o)
					if !slices.EqualFunc(got, want, func(a, b oracle.Plex) bool { return oracle.Compare(a, b) == 0 }) {
						t.Fatalf("%v, Δ %d, pad %t, %+v:\ngot  %v\nwant %v", contacts, delta, pad, o, got, want)
					}
				}
			}
		}
	}
}

// staticPairs returns contacts at one tick, from pairs of one-letter labels.
func staticPairs(pairs string) []oracle.Contact {
	var contacts []oracle.Contact
	for pair := range strings.FieldsSeq(pairs) {
		contacts = append(contacts, oracle.Contact{U: pair[:1], V: pair[1:]})
	}
	return contacts
}

// With C = {a}, the pivot b dominates d, e, f and g, and c is not connected to C.
// A call that used both heuristics would try none of them, and lose acdefg.
func TestHeuristicsDoNotHideEachOthersBranches(t *testing.T) {
	contacts := staticPairs("ab ad ae af ag bd be bf bg cd ce cf cg df dg ef eg")
	got, _ := list(t, testgraph.New(contacts, 0, false), Options{K: 2, MinSize: 5, Pivot: true})
	if want := oracle.Plexes(contacts, 0, 2, 5, false); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestHeuristicsSaveCalls(t *testing.T) {
	tests := []struct {
		name, pairs string
		options     Options
		want        int64
	}{
		{"every subset of a clique", "ab ac ad bc bd cd", Options{K: 1}, 16},
		{"one path through it with a pivot", "ab ac ad bc bd cd", Options{K: 1, Pivot: true}, 5},
		{"every vertex and pair", "ab cd ef", Options{K: 2, MinSize: 4}, 1 + 6 + 15},
		{"only connected pairs", "ab cd ef", Options{K: 2, MinSize: 5}, 1 + 6 + 3},
	}
	for _, test := range tests {
		if _, calls := list(t, testgraph.New(staticPairs(test.pairs), 0, false), test.options); calls != test.want {
			t.Errorf("%s: %d calls, want %d", test.name, calls, test.want)
		}
	}
}

// failingPairs is a Graph that allows a number of reads.
type failingPairs struct {
	Graph
	reads int
	err   error
}

func (g *failingPairs) NonAdjacent(u, v temporal.Rank, within temporal.Interval, into []temporal.Interval) ([]temporal.Interval, error) {
	g.reads--
	if g.reads < 0 {
		return nil, g.err
	}
	return g.Graph.NonAdjacent(u, v, within, into)
}

func TestStopsAtTheFirstError(t *testing.T) {
	g := testgraph.New(staticPairs("ab bc cd de"), 0, false)
	failure := errors.New("failure")
	ignore := func(temporal.Plex[temporal.Rank]) error { return nil }
	for _, pivot := range []bool{false, true} {
		o := Options{K: 2, Pivot: pivot}

		reports := 0
		_, err := BronKerbosch(t.Context(), g, o, func(temporal.Plex[temporal.Rank]) error { reports++; return failure })
		if !errors.Is(err, failure) || reports != 1 {
			t.Errorf("failing report: %v after %d reports", err, reports)
		}

		reports = 0
		ctx, cancel := context.WithCancel(t.Context())
		_, err = BronKerbosch(ctx, g, o, func(temporal.Plex[temporal.Rank]) error { reports++; cancel(); return nil })
		if !errors.Is(err, context.Canceled) || reports != 1 {
			t.Errorf("cancelled: %v after %d reports", err, reports)
		}

		for reads := range 40 {
			failing := &failingPairs{g, reads, failure}
			if _, err := BronKerbosch(t.Context(), failing, o, ignore); !errors.Is(err, failure) || failing.reads != -1 {
				t.Errorf("graph that fails after %d reads: %v after %d", reads, err, reads-failing.reads)
			}
		}
	}
	if _, err := BronKerbosch(t.Context(), g, Options{}, ignore); err == nil {
		t.Error("k = 0 was accepted")
	}
}

func TestReproducesThePaper(t *testing.T) {
	if testing.Short() {
		t.Skip("searches whole data sets")
	}
	cases := dataset.Expected(t)
	for _, data := range []string{"hospital-ward", "hypertext"} {
		var contacts []oracle.Contact
		for c := range dataset.Contacts(t, data) {
			contacts = append(contacts, oracle.Contact{Time: c.Time, U: c.U, V: c.V})
		}
		for _, c := range cases {
			quick := c.K <= 2 && c.Delta < 1000
			if c.Data != data || c.Source != "paper" || !quick && !dataset.Long() {
				continue
			}
			g := testgraph.New(contacts, c.Delta, c.Pad)
			for _, pivot := range []bool{false, true} {
				if pivot && c.K > 1 && !dataset.Long() { // slow, and TestAgreesWithOracle pivots for every k
					continue
				}
				t.Run(fmt.Sprintf("%s,pivot=%t", c.Name(), pivot), func(t *testing.T) {
					plexes, calls := list(t, g, Options{K: c.K, MinSize: c.MinSize, Pivot: pivot})
					t.Logf("%d calls", calls)
					if !pivot && c.Calls != 0 && calls != c.Calls {
						t.Errorf("%d calls, want %d", calls, c.Calls)
					}
					var digest dataset.Digest
					for _, p := range plexes {
						digest.Add(p.Start, p.End, p.Members)
					}
					digest.Check(t, c)
				})
			}
		}
	}
}
