package neighbourhood

import (
	"slices"

	"github.com/tplexdb/tplex/internal/temporal"
)

// MaxVertices is the most that a Searcher gets in a neighbourhood.
const MaxVertices = 1 << 14

// search passes on a neighbourhood. Bit matrices are quadratic, so one that is both large and sparse, as
// between two hubs, is split first: its eligible vertices are chosen one at a time, those with the fewest
// neighbours first, and searched with just those that they can share a plex with. Each is then excluded.
func (f *Finder) search(n Neighbourhood) {
	if n.Eligible < f.criteria.MinSize {
		return
	}
	if n.Eligible > f.maxSparse {
		n = f.split(n, f.maxEligible(n))
	}
	fits := max(min(len(n.Vertices), f.maxDense()), n.Eligible)
	n.Vertices, n.MoreExcluded = n.Vertices[:fits], n.Vertices[fits:]
	if n.Eligible >= f.criteria.MinSize && !f.searcher.Stopped() {
		f.searcher.Search(n)
	}
}

// fits reports whether n can be searched as it is.
func (f *Finder) fits(n Neighbourhood) bool {
	return len(n.Vertices) <= f.maxDense() && (n.Eligible <= f.maxSparse || n.Eligible <= f.maxEligible(n))
}

func (f *Finder) maxDense() int { return min(16*f.maxSparse, MaxVertices) }

// maxEligible returns how many eligible vertices a matrix for n may hold. One that their links fill well is no waste.
func (f *Finder) maxEligible(n Neighbourhood) int {
	links := 0
	for _, v := range n.Vertices[:n.Eligible] {
		links += min(n.Eligible, len(f.cursor.Up(v)))
	}
	if links/n.Eligible < n.Eligible/16 {
		return f.maxSparse
	}
	return f.maxDense()
}

// split searches and excludes candidates until half the limit is left, and returns the rest of the neighbourhood.
func (f *Finder) split(n Neighbourhood, limit int) Neighbourhood {
	if n.Eligible <= limit {
		return n
	}
	isEligible := make(map[temporal.Local]bool, len(n.Vertices))
	for i, v := range n.Vertices {
		isEligible[v] = i < n.Eligible
	}
	for _, v := range n.Chosen {
		if !isEligible[v] {
			return Neighbourhood{}
		}
		delete(isEligible, v)
	}
	candidates := slices.DeleteFunc(slices.Clone(n.Vertices[:n.Eligible]), func(v temporal.Local) bool { return !isEligible[v] })
	slices.Sort(candidates) // which is by degree
	excluded := slices.Clone(n.Vertices[n.Eligible:])

	for len(candidates) > 0 && len(n.Chosen)+len(candidates) > limit/2 && !f.searcher.Stopped() {
		v := candidates[0]
		f.searchWith(n.Chosen, v, isEligible)
		isEligible[v] = false
		candidates = candidates[1:]
		excluded = append(excluded, v)
	}
	return Neighbourhood{Vertices: slices.Concat(n.Chosen, candidates, excluded), Eligible: len(n.Chosen) + len(candidates), Chosen: n.Chosen}
}

// searchWith searches the plexes that hold v as well as the chosen vertices. isEligible has all others that matter.
func (f *Finder) searchWith(chosen []temporal.Local, v temporal.Local, isEligible map[temporal.Local]bool) {
	chosen = append(slices.Clone(chosen), v)
	if !f.isPlex(chosen) {
		return
	}
	eligible := slices.Clone(chosen)
	var excluded []temporal.Local
	near := f.builder.aroundVertex(v)
	for i, other := range near.Vertices {
		wasEligible, matters := isEligible[other]
		switch {
		case other == v || !matters:
		case wasEligible && i < near.Eligible:
			eligible = append(eligible, other)
		default:
			excluded = append(excluded, other)
		}
	}
	f.search(Neighbourhood{Vertices: append(eligible, excluded...), Eligible: len(eligible), Chosen: chosen})
}

// isPlex reports whether a few vertices are a plex now.
func (f *Finder) isPlex(vertices []temporal.Local) bool {
	neighbours := make([]int, len(vertices))
	for i, v := range vertices {
		for _, l := range f.cursor.Up(v) {
			if j := slices.Index(vertices, l.Other); j >= 0 {
				neighbours[i]++
				neighbours[j]++
			}
		}
	}
	return slices.Min(neighbours) >= len(vertices)-f.criteria.K
}
