package enumerate

import (
	"fmt"
	"testing"

	"github.com/tplexdb/tplex/enumerate/internal/neighbourhood"
	"github.com/tplexdb/tplex/internal/dataset"
	"github.com/tplexdb/tplex/internal/oracle"
	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/internal/testgraph"
)

const hosts = 9

// party returns a graph of n vertices. The hosts all meet from frame 0 on, and leave after frame 1, 2 or 3.
// The guests meet every host and no other guest. They leave after frame 0, but for the last, who stays through frame 1
// and so is the only one who can join the plex of all hosts.
func party(n int) *testgraph.Graph {
	const firstLabel = 100_000 // so that labels sort as numbers do
	var contacts []oracle.Contact
	for u := range n {
		for host := range min(u, hosts) {
			stay := 0
			if u < hosts {
				stay = min(host+1, 3)
			} else if u == n-1 {
				stay = 1
			}
			contacts = append(contacts, meeting(firstLabel+u, firstLabel+host, 0, int64(stay)))
		}
	}
	return testgraph.New(contacts, 0, false)
}

func withoutGuests(g *testgraph.Graph, k int) Sweep {
	s := everything(g, k, 2*k+1)
	for guest := hosts; guest < g.Vertices(); guest++ {
		s.Without = append(s.Without, temporal.Rank(guest))
	}
	return s
}

// Guests who may not be members still decide which plexes are maximal, so every neighbourhood has all n vertices.
// Guests with the same contacts decide as one of them does, so the paper's algorithm needs only a party with two.
func TestBothSidesOfEveryBitsetWidth(t *testing.T) {
	t.Parallel()
	small := party(hosts + 2)
	thresholds := []int{64, 128, 256, 512}
	if !testing.Short() {
		thresholds = append(thresholds, 2048)
	}
	if dataset.Long() { // each matrix then takes 32 MiB
		thresholds = append(thresholds, neighbourhood.MaxVertices)
	}
	for _, threshold := range thresholds {
		for _, n := range []int{threshold, threshold + 1} {
			g := party(n)
			for k := 1; k <= 2; k++ {
				want := selected(byPaper(t, small, k, 2*k+1), withoutGuests(small, k))
				if len(want) == 0 {
					t.Fatalf("the party has no plex for k = %d", k)
				}
				samePlexes(t, fmt.Sprintf("%d vertices, k = %d", n, k), swept(t, g, withoutGuests(g, k), ordinary), want)
			}
		}
	}
}
