// Package reach keeps the best time-respecting paths from one vertex: chains of contacts, each later than the one before.
//
// The earliest arrival at a vertex is not enough. A later one in fewer steps may still be within the limit of steps,
// or be the shorter way to somebody else. So each vertex keeps every arrival that no other beats in both time and steps.
package reach

import (
	"cmp"
	"slices"

	"github.com/tplexdb/tplex/internal/temporal"
)

type vertex = temporal.Vertex

// An Arrival is the last contact of a chain.
type Arrival struct {
	Time       int64
	Generation int // the number of contacts in the chain
	Source     vertex
}

// Chains are the best that have been found so far. The order in which contacts are offered changes nothing,
// as long as those of a vertex are offered again after it has a new arrival.
type Chains struct {
	ranks       []temporal.Rank // among sources that tie, the lowest wins
	generations int
	wait        int64       // from an arrival to the first tick at which it can be passed on
	arrivals    [][]Arrival // by vertex, with rising time and falling generation
}

// From returns the chains that leave origin from a tick on. Each has at most the given number of contacts,
// and each contact comes more than latency after the one before.
func From(origin vertex, tick int64, generations int, latency int64, ranks []temporal.Rank) *Chains {
	c := &Chains{ranks: ranks, generations: generations, wait: latency + 1, arrivals: make([][]Arrival, len(ranks))}
	c.arrivals[origin] = []Arrival{{Time: tick - c.wait, Source: origin}}
	return c
}

// Earliest returns the first arrival at a vertex, which must have one.
func (c *Chains) Earliest(v vertex) Arrival { return c.arrivals[v][0] }

// PassesFrom returns the first tick at which a vertex can pass it on, or [temporal.Never].
func (c *Chains) PassesFrom(v vertex) int64 {
	for _, a := range c.arrivals[v] {
		if a.Generation < c.generations {
			return a.Time + c.wait
		}
	}
	return temporal.Never
}

// CouldImprove reports whether contacts of u and v at some ticks would give v a new arrival.
func (c *Chains) CouldImprove(u, v vertex, ticks temporal.IntervalSet) bool {
	return slices.ContainsFunc(c.arrivals[u], func(atU Arrival) bool {
		_, isNew := c.prolong(atU, u, v, ticks)
		return isNew
	})
}

// Offer prolongs the chains to u by its contacts with v, and reports whether v has a new arrival.
func (c *Chains) Offer(u, v vertex, ticks temporal.IntervalSet) (improved bool) {
	for _, atU := range c.arrivals[u] {
		next, isNew := c.prolong(atU, u, v, ticks)
		if !isNew {
			continue
		}
		kept := slices.DeleteFunc(c.arrivals[v], func(old Arrival) bool { return c.beats(next, old) })
		c.arrivals[v] = append(kept, next)
		slices.SortFunc(c.arrivals[v], func(a, b Arrival) int { return cmp.Compare(a.Time, b.Time) })
		improved = true
	}
	return improved
}

// prolong returns the arrival at v that follows one at u, if there is one and no other beats it.
func (c *Chains) prolong(atU Arrival, u, v vertex, ticks temporal.IntervalSet) (next Arrival, isNew bool) {
	ready := atU.Time + c.wait
	later := ticks.Since(ready)
	if len(later) == 0 || atU.Generation == c.generations {
		return next, false
	}
	next = Arrival{max(ready, later[0].From), atU.Generation + 1, u}
	return next, !slices.ContainsFunc(c.arrivals[v], func(old Arrival) bool { return c.beats(old, next) })
}

// beats reports whether a makes b needless, which an arrival does to itself.
func (c *Chains) beats(a, b Arrival) bool {
	if a.Time == b.Time && a.Generation == b.Generation {
		return c.ranks[a.Source] <= c.ranks[b.Source]
	}
	return a.Time <= b.Time && a.Generation <= b.Generation
}
