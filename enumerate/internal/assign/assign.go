// Package assign divides a sweep among parts that run on different machines and never talk to each other.
//
// Every part assigns all starts by the same rules and keeps its own. The rules look only at the fresh edges of each start,
// before any peeling. So they do not depend on the epochs, nor on the memory, the workers or the file's layout.
//
// Nobody knows the work of a start beforehand. But starts of similar weight that are close in time tend to take similar
// work, so each class of weight is assigned round-robin. That evens out only if the class has many starts. So the first
// ones of each class are split: their seeds are assigned one by one.
package assign

import (
	"math/bits"
	"slices"

	"github.com/tplexdb/tplex/internal/scratch"
	"github.com/tplexdb/tplex/internal/temporal"
)

// Version changes whenever the rules do, since parts that follow different rules do not add up.
const Version = 1

const (
	splitRounds = 4    // the first splitRounds × parts starts of a class are split
	fewEdges    = 8    // a start with fewer has too few seeds to split
	manySeeds   = 1024 // a start with this many is always split: its weight would not show one dense group among them
)

// An Assigner picks one part's work from the starts of a sweep, which it must be given in order.
type Assigner struct {
	part, parts int

	assigned [64]int // starts, by class
	degrees  []int32 // by vertex, among some fresh edges; 0 between two starts
}

// NewAssigner returns the Assigner for a part, which is counted from 0.
func NewAssigner(part, parts int) *Assigner { return &Assigner{part: part, parts: parts} }

// Assign returns the part's work in the next starts, which lie in the epoch. It reorders the edges within a start.
func (a *Assigner) Assign(epoch *temporal.Epoch, starts temporal.Interval) *Assignment {
	a.degrees = scratch.AtLeast(a.degrees, len(epoch.Vertices))
	assignment := &Assignment{splits: map[int64]*Split{}}
	for edges := epoch.Edges; len(edges) > 0 && edges[0].From <= starts.To; {
		start, n := edges[0].From, 1
		for n < len(edges) && edges[n].From == start {
			n++
		}
		if start >= starts.From {
			a.assignStart(assignment, edges[:n], epoch.Vertices)
		}
		edges = edges[n:]
	}
	return assignment
}

func (a *Assigner) assignStart(assignment *Assignment, fresh []temporal.Edge, ranks []temporal.Rank) {
	start := fresh[0].From
	weight, seeds := a.weigh(fresh)
	class := bits.Len(uint(weight))
	earlier := a.assigned[class]
	a.assigned[class]++

	offset := a.offset(earlier, class)
	isRare := earlier < splitRounds*a.parts
	switch {
	case seeds >= manySeeds || isRare && len(fresh) >= fewEdges:
		assignment.starts = append(assignment.starts, start)
		assignment.splits[start] = &Split{order: a.order(fresh, ranks), offset: offset, parts: a.parts}
	case offset == 0:
		assignment.starts = append(assignment.starts, start)
	}
}

// weigh returns the most triangles that the edges can close among each other, which
// tells a dense group from as many scattered edges. It also counts their ends.
func (a *Assigner) weigh(fresh []temporal.Edge) (weight int64, seeds int) {
	a.countDegrees(fresh)
	for _, e := range fresh {
		weight += int64(min(a.degrees[e.U], a.degrees[e.V]))
	}
	a.visitEnds(fresh, func(temporal.Local) { seeds++ })
	return weight, seeds
}

func (a *Assigner) countDegrees(edges []temporal.Edge) {
	for _, e := range edges {
		a.degrees[e.U]++
		a.degrees[e.V]++
	}
}

// visitEnds visits each end of the edges once, and sets its degree back to 0.
func (a *Assigner) visitEnds(edges []temporal.Edge, visit func(temporal.Local)) {
	for _, e := range edges {
		for _, v := range [...]temporal.Local{e.U, e.V} {
			if a.degrees[v] > 0 {
				visit(v)
				a.degrees[v] = 0
			}
		}
	}
}

// offset returns this part's position in the round-robin of a start that has earlier ones in its class. At 0, it gets the
// start. A hash rotates each round, so that no part always gets the same day of the week.
func (a *Assigner) offset(earlier, class int) int {
	round := earlier / a.parts
	rotation := int(temporal.Scatter(uint64(round*len(a.assigned)+class)) >> 34)
	return (a.part + earlier%a.parts + rotation) % a.parts
}

// An Assignment is what one part searches of some starts. A nil Assignment has all of every start.
type Assignment struct {
	starts []int64 // sorted; the whole ones and the split ones
	splits map[int64]*Split
}

// Of reports whether the assignment has anything of a start. The Split is nil if it has the whole start.
func (a *Assignment) Of(start int64) (split *Split, has bool) {
	if a == nil {
		return nil, true
	}
	if _, has = slices.BinarySearch(a.starts, start); !has {
		return nil, false
	}
	return a.splits[start], true
}
