package db

import (
	"context"

	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/query"
)

// pairContacts are some ticks at which a pair is in contact.
type pairContacts struct {
	pair  temporal.Pair[temporal.Vertex]
	ticks temporal.IntervalSet
}

// A contactSieve drops ticks from the contacts of distinct pairs, which all lie within a slab.
type contactSieve func(slab temporal.Interval, contacts []pairContacts) error

// sieveByPlexes returns the sieve that leaves the ticks at which some plex of the search holds both ends of the pair.
func (sel *Selection) sieveByPlexes(ctx context.Context) (contactSieve, error) {
	results, err := sel.results(ctx, searchOptions{})
	if err != nil {
		return nil, err
	}
	return func(slab temporal.Interval, contacts []pairContacts) error {
		var lower, higher []temporal.Vertex
		together := map[temporal.Pair[temporal.Vertex]]*temporal.IntervalSet{}
		for _, c := range contacts {
			u, v := c.pair.Ends()
			lower, higher = append(lower, u), append(higher, v)
			together[c.pair] = new(temporal.IntervalSet)
		}
		f, err := sel.state.compile(Filter{From: &slab.From, To: &slab.To}, sel.params, sel.delta)
		if err != nil {
			return err
		}
		f.Groups = []query.Group[temporal.Vertex]{query.GroupOf(lower...), query.GroupOf(higher...)}
		for p, err := range results.Plexes(ctx, f, query.ByStart, 0) {
			if err != nil {
				return err
			}
			for i, u := range p.Members {
				for _, v := range p.Members[:i] {
					if ticks := together[temporal.PairOf(u, v)]; ticks != nil {
						ticks.Add(temporal.Interval{From: p.From, To: p.To + sel.delta})
					}
				}
			}
		}
		for i, c := range contacts {
			contacts[i].ticks = c.ticks.Intersect(*together[c.pair], nil)
		}
		return nil
	}, nil
}
