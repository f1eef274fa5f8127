package neighbourhood

import (
	"slices"

	"github.com/tplexdb/tplex/enumerate/internal/adjacency"
	"github.com/tplexdb/tplex/internal/temporal"
)

// peelCommon drops common neighbours that have fewer than the least neighbours in the support,
// round after round, and reports whether enough are left for a plex.
//
// It pays where the rule is strict. Elsewhere the kernel, which peels on bits, is left to do it.
func (b *builder) peelCommon(least int) bool {
	const strict = 3
	need := least - len(b.centres) // among the common neighbours
	for worthwhile := need >= strict; ; {
		if !b.supportSuffices(least) {
			return false
		}
		if !worthwhile {
			return true
		}
		before := len(b.common)
		b.dropCommon(func(v temporal.Local, needed int) bool { return b.cursor.Degree(v) < b.criteria.MinDegree()+needed })
		if b.isTooManyToCount() {
			return b.supportSuffices(least)
		}
		b.countAmongCommon()
		b.dropCommon(func(v temporal.Local, needed int) bool { return int(b.states[v].support) < need+needed })
		worthwhile = len(b.common) < before-before/8
	}
}

// supportSuffices reports whether the support is large enough for the members that must lie in it.
func (b *builder) supportSuffices(least int) bool {
	size := len(b.centres)
	for _, v := range b.common {
		if b.states[v].role == supporter {
			size++
		}
	}
	return size >= least+b.criteria.K
}

// isTooManyToCount reports whether to leave the common neighbours of a clique's seed unpeeled. Counting among very many
// would be quadratic, and the dominationTest, which comes next, is linear.
func (b *builder) isTooManyToCount() bool {
	const many = 128
	return b.criteria.K == 1 && len(b.common) > many && len(b.centres) == 1
}

// dropCommon drops the common neighbours that fall short, and sets the support of all back to 0.
// An excluded one needs one more neighbour than a member.
func (b *builder) dropCommon(fallsShort func(v temporal.Local, more int) bool) {
	kept := b.common[:0]
	for _, v := range b.common {
		n := &b.states[v]
		if fallsShort(v, oneIf(n.role == excludedCommon)) {
			n.role = noRole
		} else {
			kept = append(kept, v)
		}
		n.support = 0
	}
	b.common = kept
}

// countAmongCommon gives each common neighbour the number of supporters that it is adjacent to.
func (b *builder) countAmongCommon() {
	for _, v := range b.common {
		supports := int32(oneIf(b.states[v].role == supporter))
		found := 0
		for _, l := range b.cursor.Up(v) {
			other := &b.states[l.Other]
			found += oneIf(other.role == supporter)
			other.support += supports & int32(oneIf(other.role == supporter || other.role == excludedCommon))
		}
		b.states[v].support += int32(found)
	}
}

// oneIf lets a count depend on a condition without a branch, which a processor could not predict here.
func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

// addSupported adds every vertex that passes the support rule.
func (b *builder) addSupported(centres, least int) {
	if least+1 <= 0 { // the plex need not be connected
		b.addEveryone()
		return
	}
	hubs := b.countSupport(least)
	for _, v := range b.visited {
		n := &b.states[v]
		if n.role == centre || int(n.support)+hubs < least+oneIf(n.role == noRole) {
			continue
		}
		if hubs > 0 {
			b.countHubs(v)
		}
		missed := centres - int(n.centres)
		spare := int(n.support) - least - missed
		if missed >= b.criteria.K || spare < 0 {
			continue
		}
		if member := n.role == supporter || n.role == noRole && b.mayBeMember(v); member || spare > 0 {
			b.add(v, member)
		}
	}
}

func (b *builder) addEveryone() {
	for _, v := range b.cursor.Linked() {
		if b.states[v].role != centre && b.cursor.Degree(v) >= b.criteria.MinDegree() {
			b.add(v, b.mayBeMember(v))
		}
	}
}

// countSupport walks the links of the centres and the supporters, and returns the number of hubs whose
// links down it has left out. A vertex that is no common neighbour needs more than the least support,
// so it is still reached by some other link if no more hubs than that are left out.
func (b *builder) countSupport(least int) (hubs int) {
	known := len(b.visited)
	for _, v := range b.visited {
		b.states[v].support = alreadyVisited
		if len(b.centres) > 0 { // each will be counted again, also for the vertices further out
			b.states[v].centres = 0
		}
	}
	b.deferred = b.deferred[:0]
	for _, v := range b.visited[:known] {
		role := b.states[v].role
		if role != centre && role != supporter {
			continue
		}
		b.countLinks(b.cursor.Up(v), role == centre)
		if len(b.deferred) < least && b.isHub(v, len(b.common)+len(b.centres)) {
			b.deferred = append(b.deferred, v)
		} else {
			b.countLinks(b.cursor.Down(v), role == centre)
		}
	}
	for _, v := range b.deferred { // only now is it known how many vertices would have to look for them
		if b.isHub(v, len(b.visited)) {
			b.states[v].isHub = true
			hubs++
		} else {
			b.countLinks(b.cursor.Down(v), b.states[v].role == centre)
		}
	}
	for _, v := range b.visited[:known] {
		b.states[v].support -= alreadyVisited
	}
	return hubs
}

// alreadyVisited is added to the count of a vertex for a while, which keeps countLinks from listing it again.
const alreadyVisited = 1

// countLinks raises the support at the other end of each link, and lists as visited the vertices that had none. Which
// those are is unpredictable, so each is written and only the length depends on it.
func (b *builder) countLinks(links []adjacency.Link, fromCentre bool) {
	length := len(b.visited)
	visited := slices.Grow(b.visited, len(links))[:length+len(links)]
	states, centres := b.states, uint8(oneIf(fromCentre))
	for _, l := range links {
		n := &states[l.Other]
		visited[length] = l.Other
		length += oneIf(n.support == 0)
		n.support++
		n.centres += centres
	}
	b.visited = visited[:length]
}

// countHubs completes the counts of v with the hubs whose links down were not walked.
func (b *builder) countHubs(v temporal.Local) {
	n := &b.states[v]
	for _, l := range b.cursor.Up(v) {
		if hub := &b.states[l.Other]; hub.isHub {
			n.support++
			n.centres += uint8(oneIf(hub.role == centre))
		}
	}
}

// findRequired lists the vertices of the epoch that are in the smallest group of the criteria.
func (b *builder) findRequired() {
	b.required = b.required[:0]
	if len(b.criteria.Groups) == 0 {
		return
	}
	for v, rank := range b.epoch.Vertices {
		if b.criteria.Groups[0].Has(rank) {
			b.required = append(b.required, temporal.Local(v))
		}
	}
}

// lacksRequired reports whether the support rule admits none of the required vertices. That holds for most neighbourhoods,
// and the links of a few vertices tell so sooner than those of the whole support.
func (b *builder) lacksRequired(least int) bool {
	if len(b.criteria.Groups) == 0 || len(b.required) > len(b.common) {
		return false
	}
	return !slices.ContainsFunc(b.required, func(v temporal.Local) bool { return b.mayBeSupported(v, least) })
}

// mayBeSupported is false only if v fails the rule. A hub is not worth the walk.
func (b *builder) mayBeSupported(v temporal.Local, least int) bool {
	if b.states[v].role != noRole || b.isHub(v, len(b.common)) {
		return true
	}
	centres, supporters := 0, 0
	for _, links := range b.cursor.Links(v) {
		for _, l := range links {
			role := b.states[l.Other].role
			centres += oneIf(role == centre)
			supporters += oneIf(role == supporter)
		}
	}
	missed := len(b.centres) - centres
	return missed < b.criteria.K && centres+supporters >= least+max(missed, 1)
}
