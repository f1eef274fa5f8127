// Package deal shares the plexes of a sweep among parts that run on different machines and never talk to each other.
//
// Every part deals all starts by the same rules and keeps its own. The rules look at nothing but the fresh edges of
// each start as the graph has them, before any are peeled off. Those do not depend on how the graph is cut into
// epochs, and so not on the memory, the workers or the layout of the file.
//
// Nobody knows the work of a start beforehand. But starts of about the same weight that are close in time tend to
// have about the same, so each class of weight is dealt round the parts like cards. That evens out only if the
// class has many starts. So the first ones of each class are split: their seeds are dealt instead.
package deal

import (
	"math/bits"
	"slices"

	"github.com/tplexdb/tplex/internal/scratch"
	"github.com/tplexdb/tplex/internal/temporal"
)

// Version changes whenever the rules do, since parts that were dealt by different rules do not add up.
const Version = 1

const (
	splitRounds = 4    // a class is split until it has had so many starts for each part
	fewEdges    = 8    // a start with fewer has too few seeds to split
	manySeeds   = 1024 // a start with so many is always split: its weight would not show one dense group among them
)

// A Dealer deals the starts of one sweep, which it must be given in order.
type Dealer struct {
	part, parts int

	dealt   [64]int // starts, by class
	degrees []int32 // by vertex, among some fresh edges; 0 between two starts
}

// NewDealer returns the Dealer for one of so many parts, which are counted from 0.
func NewDealer(part, parts int) *Dealer { return &Dealer{part: part, parts: parts} }

// Deal returns the part's hand of the next starts, which lie in the epoch. It reorders the edges within a start.
func (d *Dealer) Deal(epoch *temporal.Epoch, starts temporal.Interval) *Hand {
	d.degrees = scratch.AtLeast(d.degrees, len(epoch.Vertices))
	hand := &Hand{splits: map[int64]*Split{}}
	for edges := epoch.Edges; len(edges) > 0 && edges[0].From <= starts.To; {
		start, n := edges[0].From, 1
		for n < len(edges) && edges[n].From == start {
			n++
		}
		if start >= starts.From {
			d.dealStart(hand, edges[:n], epoch.Vertices)
		}
		edges = edges[n:]
	}
	return hand
}

func (d *Dealer) dealStart(hand *Hand, fresh []temporal.Edge, ranks []temporal.Rank) {
	start := fresh[0].From
	weight, seeds := d.weigh(fresh)
	class := bits.Len(uint(weight))
	earlier := d.dealt[class]
	d.dealt[class]++

	seat := d.seat(earlier, class)
	isRare := earlier < splitRounds*d.parts
	switch {
	case seeds >= manySeeds || isRare && len(fresh) >= fewEdges:
		hand.starts = append(hand.starts, start)
		hand.splits[start] = &Split{order: d.order(fresh, ranks), seat: seat, parts: d.parts}
	case seat == 0:
		hand.starts = append(hand.starts, start)
	}
}

// weigh returns the most triangles that the edges can close among each other, which
// tells a dense group from as many scattered edges. It also counts their ends.
func (d *Dealer) weigh(fresh []temporal.Edge) (weight int64, seeds int) {
	d.countDegrees(fresh)
	for _, e := range fresh {
		weight += int64(min(d.degrees[e.U], d.degrees[e.V]))
	}
	d.takeDegrees(fresh, func(temporal.Local) { seeds++ })
	return weight, seeds
}

func (d *Dealer) countDegrees(edges []temporal.Edge) {
	for _, e := range edges {
		d.degrees[e.U]++
		d.degrees[e.V]++
	}
}

// takeDegrees visits each end of the edges once, and sets its degree back to 0.
func (d *Dealer) takeDegrees(edges []temporal.Edge, visit func(temporal.Local)) {
	for _, e := range edges {
		for _, v := range [...]temporal.Local{e.U, e.V} {
			if d.degrees[v] > 0 {
				visit(v)
				d.degrees[v] = 0
			}
		}
	}
}

// seat returns how many parts come before this one, for a start that has so many earlier ones in its class.
// Each round begins with a part that is drawn by lot, so that none always gets the same day of the week.
func (d *Dealer) seat(earlier, class int) int {
	round := earlier / d.parts
	lot := int(temporal.Scatter(uint64(round*len(d.dealt)+class)) >> 34)
	return (d.part + earlier%d.parts + lot) % d.parts
}

// A Hand is what one part searches of some starts. A nil Hand has all of every start.
type Hand struct {
	starts []int64 // sorted; those that it has any of
	splits map[int64]*Split
}

// Of reports whether the hand has anything of a start. The Split is nil if it has the whole start.
func (h *Hand) Of(start int64) (split *Split, has bool) {
	if h == nil {
		return nil, true
	}
	if _, has = slices.BinarySearch(h.starts, start); !has {
		return nil, false
	}
	return h.splits[start], true
}
