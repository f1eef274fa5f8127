package seeds

import (
	"math"
	"math/bits"
	"slices"

	"github.com/tplexdb/tplex/enumerate/internal/window"
	"github.com/tplexdb/tplex/internal/scratch"
	"github.com/tplexdb/tplex/internal/temporal"
)

// Circles finds seeds that have nearly the same neighbours, as people in one room do, and gives them their turns one
// after another. One neighbourhood can then serve them all, where each would have spent most of its time building its own.
type Circles struct {
	LeastDegree int // of the first seed of a circle

	window *window.Window
	marks  []int32 // the window's: see isNear
	near   []temporal.Local
	circle []int32
	order  []Seed
}

// The mark of a seed that still needs a turn is its position in the given order plus 1.
// Above that it has this bit if it is a neighbour of the circle at hand, as any other vertex has.
const isNear = math.MinInt32

// Group returns the seeds in an order in which the first of each circle has pulled the others forward. It is valid until the next call.
func (c *Circles) Group(w *window.Window, seeds []Seed) []Seed {
	const leastSeeds = 4
	if len(seeds) < leastSeeds {
		return seeds
	}
	c.window, c.marks, c.order = w, w.Marks(), scratch.Resize(c.order, len(seeds))[:0]
	for i, seed := range seeds {
		c.marks[seed.Vertex] = int32(i) + 1
	}
	for _, seed := range seeds {
		if c.marks[seed.Vertex] > 0 {
			c.take(seed)
			for _, position := range c.circleOf(seed.Vertex, len(seeds)) {
				other := seeds[position]
				other.Joins = true
				c.take(other)
			}
		}
	}
	return c.order
}

func (c *Circles) take(seed Seed) {
	c.marks[seed.Vertex] = 0
	c.order = append(c.order, seed)
}

// circleOf returns the positions, in order, of those neighbours of a seed that bring few further neighbours with them.
func (c *Circles) circleOf(first temporal.Local, seeds int) []int32 {
	const linksPerSeed = 16 // a hub with more than that is not worth a walk
	if degree := c.window.Degree(first); degree < c.LeastDegree || degree > linksPerSeed*seeds {
		return nil
	}
	degree := c.window.ExactDegree(first)
	most := min(degree+degree/2, 1<<bits.Len(uint(degree)|63)-1) // and no more than sets of the same width hold
	c.circle = c.circle[:0]
	for _, links := range c.window.Links(first) {
		for _, l := range links {
			position := c.marks[l.Other] &^ isNear
			if position == 0 || !isAbout(c.window.Degree(l.Other), degree) {
				continue
			}
			if len(c.near) == 0 {
				c.widen(first, degree)
			}
			if c.widen(l.Other, min(degree/4+1, most-len(c.near))) {
				c.circle = append(c.circle, position-1)
			}
		}
	}
	c.forget(0)
	slices.Sort(c.circle)
	return c.circle
}

func isAbout(a, b int) bool { return 4*min(a, b) >= 3*max(a, b) }

// widen makes the neighbours of v near, unless more than so many of them are not yet.
func (c *Circles) widen(v temporal.Local, allowed int) bool {
	before := len(c.near)
	for _, links := range c.window.Links(v) {
		for _, l := range links {
			if c.marks[l.Other]&isNear != 0 {
				continue
			}
			if len(c.near)-before >= allowed {
				c.forget(before)
				return false
			}
			c.marks[l.Other] |= isNear
			c.near = append(c.near, l.Other)
		}
	}
	return true
}

// forget keeps only so many of the near vertices.
func (c *Circles) forget(kept int) {
	for _, v := range c.near[kept:] {
		c.marks[v] &^= isNear
	}
	c.near = c.near[:kept]
}
