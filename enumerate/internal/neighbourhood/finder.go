package neighbourhood

import (
	"github.com/tplexdb/tplex/enumerate/internal/adjacency"
	"github.com/tplexdb/tplex/enumerate/internal/seeds"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A Finder builds, for each seed, neighbourhoods that a bit matrix can hold, and gives them to a Searcher.
type Finder struct {
	cursor    *adjacency.Cursor
	order     *seeds.Order
	criteria  *Criteria
	searcher  Searcher
	maxSparse int // the most eligible vertices of a sparse neighbourhood

	builder           builder
	domination        dominationTest
	partners, earlier []temporal.Local
	chosen            [2]temporal.Local

	batch     Neighbourhood // of the last batch
	batchFits bool
}

// NewFinder returns a Finder that follows the cursor, the order and the criteria as they change. It splits a sparse
// neighbourhood that has more eligible vertices than maxSparse.
func NewFinder(cursor *adjacency.Cursor, order *seeds.Order, c *Criteria, maxSparse int, s Searcher) *Finder {
	return &Finder{
		cursor: cursor, order: order, criteria: c, searcher: s, maxSparse: maxSparse,
		builder:    builder{cursor: cursor, order: order, criteria: c},
		domination: dominationTest{cursor: cursor},
	}
}

// SearchSeed searches the plexes that belong to the current seed.
func (f *Finder) SearchSeed() {
	f.builder.prepare()
	seed := f.order.Seed()
	f.chosen[0] = seed
	if !f.builder.isWanted(seed) || !f.findPartners(seed) || f.searchInBatch() {
		return
	}
	for _, v := range f.earlier { // their edges to the seed are forbidden
		f.builder.forbid(v)
	}
	if f.prefersOneNeighbourhood(seed) {
		f.searchAroundSeed(seed)
	} else {
		f.searchEdges(seed)
	}
	f.builder.allowAll()
}

// findPartners sorts the other ends of the seed's fresh edges into earlier seeds and later ones, its partners. Each plex
// of the seed holds a partner. It reports whether the seed has enough edges left for one.
func (f *Finder) findPartners(seed temporal.Local) bool {
	fresh := f.cursor.Fresh(seed)
	f.partners, f.earlier = f.partners[:0], f.earlier[:0]
	for _, links := range fresh {
		for _, l := range links {
			if f.order.IsEarlier(l.Other) {
				f.earlier = append(f.earlier, l.Other)
			} else if f.order.IsLater(l.Other) {
				f.partners = append(f.partners, l.Other)
			}
		}
	}
	forbidden := len(fresh[0]) + len(fresh[1]) - len(f.partners)
	return len(f.partners) > 0 && f.cursor.Degree(seed)-forbidden >= f.criteria.MinDegree()
}

// searchInBatch searches the seed in the neighbourhood of its whole batch, and reports whether it could. It cannot if the
// seed is alone, or if that neighbourhood would have to be split.
func (f *Finder) searchInBatch() bool {
	batch, id := f.order.Batch()
	if len(batch) == 1 {
		return false
	}
	if f.batch.Batch != id {
		n := f.builder.aroundBatch(batch)
		f.batch = Neighbourhood{Vertices: append(f.batch.Vertices[:0], n.Vertices...), Eligible: n.Eligible, Chosen: f.chosen[:1], Batch: id}
		f.batchFits = f.fits(n)
	}
	if f.batchFits && f.batch.Eligible >= f.criteria.MinSize {
		f.searcher.Search(f.batch)
	}
	return f.batchFits
}

// prefersOneNeighbourhood reports whether one neighbourhood for all partners is cheaper than a smaller one for each.
func (f *Finder) prefersOneNeighbourhood(seed temporal.Local) bool {
	const neighboursPerPartner = 8
	if len(f.partners) == 1 {
		return false
	}
	return !f.builder.edgeNarrows() || len(f.partners)*neighboursPerPartner >= f.cursor.Degree(seed)
}

func (f *Finder) searchAroundSeed(seed temporal.Local) {
	n := f.builder.aroundVertex(seed)
	n.Chosen = f.chosen[:1]
	if f.criteria.K > 1 || !f.domination.isDominated(n) {
		f.search(n)
	}
}

// searchEdges searches the fresh edges of the seed one after another. Each is then forbidden.
func (f *Finder) searchEdges(seed temporal.Local) {
	for _, partner := range f.partners {
		if f.builder.isWanted(partner) && !f.searcher.Stopped() {
			f.chosen[1] = partner
			n := f.builder.aroundEdge(seed, partner)
			n.Chosen = f.chosen[:2]
			f.search(n)
		}
		f.builder.forbid(partner)
	}
}
