// Package kernel finds the maximal plexes of one neighbourhood that start now, by branch and bound on bitsets.
//
// A vertex is its index in the neighbourhood, so a set of vertices is a few words and the graph of a frame is a bit
// matrix. Both searches below are compiled for several widths of bitset. They adapt these methods to time:
//
//   - For any k: branching on a vertex of least degree (Zhou and others 2020), the seed's non-neighbours first (Wang and
//     others 2022), second-order reduction (Zhou and others 2021), and the partition bound (Jiang and others 2021).
//   - For most cliques: Bron and Kerbosch (1973), with the pivot of Tomita, Tanaka and Takahashi (2006), which Himmel
//     and others (2017) carried over to temporal graphs, and the greedy colouring bound.
package kernel

import (
	"sync"

	"github.com/tplexdb/tplex/enumerate/internal/adjacency"
	"github.com/tplexdb/tplex/enumerate/internal/neighbourhood"
	"github.com/tplexdb/tplex/enumerate/internal/seeds"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A Reporter takes what the kernels find.
type Reporter interface {
	// Report takes a plex that starts now. Its members ascend, and are valid during the call.
	// They are nil if the Setting says so.
	Report(members []temporal.Rank, size int, end int64)
	// Fail takes an error, after which the Reporter must be stopped.
	Fail(error)
	// Stopped reports whether no more plexes are wanted.
	Stopped() bool
}

// A Setting is the worker's state that the kernels read. What it points to changes between neighbourhoods.
type Setting struct {
	Cursor    *adjacency.Cursor
	Subgraphs *adjacency.Subgraphs
	Order     *seeds.Order
	Criteria  *neighbourhood.Criteria
	Reporter  Reporter

	Frames    temporal.Interval // of the whole graph
	Delta     int64
	CountOnly bool // the Reporter needs no members

	BitsetShift int // see resources.Sizes
}

// Kernels is a neighbourhood.Searcher. It gives each neighbourhood to the narrowest search that holds it.
type Kernels struct {
	setting    Setting
	widths     []width // from the narrowest
	maximality maximalityCheck
}

// A width is the two searches on one type of bitset. Each is made when it is first needed.
type width struct {
	capacity        int // in vertices
	cliques, plexes func() searcher
}

type searcher interface {
	search(neighbourhood.Neighbourhood)
}

// New returns the kernels for a setting.
func New(s Setting) *Kernels {
	k := &Kernels{setting: s}
	addWidth[[1]uint64](k)
	addWidth[[2]uint64](k)
	addWidth[[4]uint64](k)
	addWidth[[8]uint64](k)
	addWidth[[32]uint64](k)
	addWidth[[neighbourhood.MaxVertices / 64]uint64](k)
	return k
}

// addWidth adds the searches on sets of type S, which is wider than those before.
func addWidth[S bitset](k *Kernels) {
	var set S
	capacity, maxNarrower := 64*len(set)>>k.setting.BitsetShift, 0
	if len(k.widths) > 0 {
		// Copying a branch pays once it fits a quarter of the width, or one word. It must also fit the
		// previous width, or it would come back to this search, which is in use.
		maxNarrower = min(max(capacity/4, k.widths[0].capacity), k.widths[len(k.widths)-1].capacity)
	}
	newSubproblem := func() subproblem[S] { return subproblem[S]{setting: &k.setting, maximality: &k.maximality} }
	k.widths = append(k.widths, width{
		capacity: capacity,
		cliques:  sync.OnceValue(func() searcher { return &cliqueSearch[S]{problem: newSubproblem(), root: newCliqueNode[S](0)} }),
		plexes:   sync.OnceValue(func() searcher { return newPlexSearch(newSubproblem(), k.search, maxNarrower) }),
	})
}

// Search reports the plexes of n.
func (k *Kernels) Search(n neighbourhood.Neighbourhood) {
	k.maximality.vertices = n.MoreExcluded
	k.search(n)
}

// Stopped reports whether no more plexes are wanted.
func (k *Kernels) Stopped() bool { return k.setting.Reporter.Stopped() }

func (k *Kernels) search(n neighbourhood.Neighbourhood) {
	widths := k.widths
	for len(widths) > 1 && widths[0].capacity < len(n.Vertices) {
		widths = widths[1:]
	}
	if k.suitsCliqueSearch() {
		widths[0].cliques().search(n)
	} else {
		widths[0].plexes().search(n)
	}
}

// suitsCliqueSearch reports whether Bron–Kerbosch is quicker than the search for any k. It is not for large cliques over
// time: each ends with the first of very many edges, which its first members know nothing about.
func (k *Kernels) suitsCliqueSearch() bool {
	const large = 10
	c, frames := k.setting.Criteria, k.setting.Frames
	return c.K == 1 && (c.MinSize < large || frames.From == frames.To)
}

// A node of the search tree has the sets C, P and X of Bron–Kerbosch. It stands for the plexes that hold all chosen
// vertices and any of the candidates. An excluded vertex is in none of them, but a plex that it can join is not maximal.
// No other vertex can join any of them.
type node[S bitset] struct{ chosen, candidates, excluded S }

// set returns C ∪ P: the vertices that a plex of n can have.
func (n node[S]) set() S { return or(n.chosen, n.candidates) }

// open returns P ∪ X: the vertices that may still join the chosen ones.
func (n node[S]) open() S { return or(n.candidates, n.excluded) }

// excluding returns the node of the plexes without v.
func (n node[S]) excluding(v int) node[S] {
	return node[S]{n.chosen, without(n.candidates, v), with(n.excluded, v)}
}

// excludingAll returns the node of the plexes without any of some vertices.
func (n node[S]) excludingAll(some S) node[S] {
	return node[S]{n.chosen, minus(n.candidates, some), or(n.excluded, and(n.candidates, some))}
}

// keeping returns n without the open vertices that are not in kept.
func (n node[S]) keeping(kept S) node[S] {
	return node[S]{n.chosen, and(n.candidates, kept), and(n.excluded, kept)}
}
