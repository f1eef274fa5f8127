// Package kernel finds the maximal plexes of one neighbourhood that start now.
//
// The vertices are numbered by their places in the neighbourhood, so that a set of them is a few words
// of bits and the graph of a frame is a matrix of such sets. There is one search for any k, and a quicker
// one for most cliques. Both are branch and bound on a node, and both are compiled for several widths of a set.
package kernel

import (
	"sync"

	"github.com/tplexdb/tplex/enumerate/internal/neighbourhood"
	"github.com/tplexdb/tplex/enumerate/internal/seeds"
	"github.com/tplexdb/tplex/enumerate/internal/window"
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

// A Setting is what the kernels follow from one neighbourhood to the next.
type Setting struct {
	Window    *window.Window
	Subgraphs *window.Subgraphs
	Turns     *seeds.Turns
	Criteria  *neighbourhood.Criteria
	Reporter  Reporter

	Frames    temporal.Interval // of the whole graph
	Delta     int64
	CountOnly bool // the Reporter needs no members

	BitsetShift int // see resources.Sizes
}

// Kernels is a neighbourhood.Searcher. It gives each neighbourhood to the narrowest search that holds it.
type Kernels struct {
	setting Setting
	widths  []width // from the narrowest
	outside outsiders
}

// A width is the two searches on one type of bitset. Each is made when it is first needed.
type width struct {
	capacity        int // in vertices
	cliques, plexes func() search
}

type search interface {
	run(neighbourhood.Neighbourhood)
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
	newSite := func() site[S] { return site[S]{setting: &k.setting, outside: &k.outside} }
	k.widths = append(k.widths, width{
		capacity: capacity,
		cliques:  sync.OnceValue(func() search { return &cliqueSearch[S]{site: newSite(), root: newClique[S](0)} }),
		plexes:   sync.OnceValue(func() search { return newPlexSearch(newSite(), k.run, maxNarrower) }),
	})
}

// Search reports the plexes of n.
func (k *Kernels) Search(n neighbourhood.Neighbourhood) {
	k.outside.vertices = n.Outside
	k.run(n)
}

// Stopped reports whether no more plexes are wanted.
func (k *Kernels) Stopped() bool { return k.setting.Reporter.Stopped() }

func (k *Kernels) run(n neighbourhood.Neighbourhood) {
	widths := k.widths
	for len(widths) > 1 && widths[0].capacity < len(n.Vertices) {
		widths = widths[1:]
	}
	if k.suitsCliqueSearch() {
		widths[0].cliques().run(n)
	} else {
		widths[0].plexes().run(n)
	}
}

// suitsCliqueSearch reports whether building cliques up is quicker than cutting sets down. It is not for large
// cliques over time: each ends with the first of very many edges, which its first members know nothing about.
func (k *Kernels) suitsCliqueSearch() bool {
	const large = 10
	c, frames := k.setting.Criteria, k.setting.Frames
	return c.K == 1 && (c.MinSize < large || frames.From == frames.To)
}

// A node stands for the plexes that hold all chosen vertices and any of the candidates. An excluded vertex
// is in none of them, but one that it can join is not maximal. No other vertex can join any of them.
type node[S bitset] struct{ chosen, candidates, excluded S }

// set returns the vertices that a plex of n can have.
func (n node[S]) set() S { return or(n.chosen, n.candidates) }

// open returns the vertices that may still join the chosen ones.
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
