package kernel

import (
	"iter"
	"math/bits"

	"github.com/tplexdb/tplex/enumerate/internal/adjacency"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A step is the edge between u and v, which comes or goes. In a frame in which very many do, as when
// a crowd leaves, one step stands for them all, and has the difference between the two matrices.
type step struct {
	frame      int64
	u, v       adjacency.Index
	difference int32 // where in changes.differences that ends, or 0 for a single edge
}

// changes are what happens among some vertices from now up to a horizon, as steps in order of time.
// Within a frame the edges that come precede those that go. So no state on the way lacks an edge that both
// the frame before and the frame after have: a set that breaks after any step is broken in that frame.
//
// Nothing is read until a plex is followed, and the horizon moves only when one reaches it.
type changes[S bitset] struct {
	setting  *Setting
	vertices []temporal.Local // by index; adjacency.NoVertex for those that do not matter
	eligible int
	horizon  int64

	events      events
	steps       []step
	differences matrix[S] // one after another

	// For each block of 64 steps and each vertex, a word with the bits of the steps that change that vertex. In a wide
	// neighbourhood several vertices share a word, which costs only some needless bits.
	touching []uint64
	stride   int // words for each block, a power of two
}

const maxStride = 256

// restart forgets all changes, and prepares for those among c.vertices.
func (c *changes[S]) restart(eligible int) {
	c.eligible = eligible
	c.horizon = c.setting.Cursor.Now()
	c.steps, c.differences, c.touching = c.steps[:0], c.differences[:0], c.touching[:0]
	c.stride = min(1<<bits.Len(uint(len(c.vertices)-1)), maxStride)
}

// among yields the positions, from a given one on, of the steps that change two vertices of a set, and perhaps
// of a few others. A small set has few of them, and finding those by their bits is much quicker than reading all.
func (c *changes[S]) among(set S, position int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for c.has(position) {
			block := position / 64
			next := min(64*block+64, len(c.steps))
			words := c.touching[block*c.stride:][:c.stride]
			var once, twice uint64
			for v := range each(set) {
				word := words[v&(len(words)-1)]
				twice |= once & word
				once |= word
			}
			for twice &= ^uint64(0) << (position & 63); twice != 0; twice &= twice - 1 {
				if !yield(64*block + bits.TrailingZeros64(twice)) {
					return
				}
			}
			position = next
		}
	}
}

// differenceOf returns the matrix of a step that has one.
func (c *changes[S]) differenceOf(s *step) matrix[S] {
	return c.differences[int(s.difference)-len(c.vertices) : s.difference]
}

// has reports whether there is a step at a position, and looks further ahead if it must.
func (c *changes[S]) has(position int) bool { return position < len(c.steps) || c.lookAhead() }

// lookAhead moves the horizon until there are more steps, and reports whether there are.
func (c *changes[S]) lookAhead() bool {
	known := len(c.steps)
	for len(c.steps) == known && c.horizon < c.setting.Frames.To && !c.setting.Reporter.Stopped() {
		within := temporal.Interval{From: c.horizon, To: c.nextHorizon()}
		c.add(c.events.of(c.runs(within), within), within.From)
		c.horizon = within.To
	}
	return len(c.steps) > known
}

// runs returns the runs within some frames. A clique ends with the first of its edges, so it needs no later run.
func (c *changes[S]) runs(within temporal.Interval) []adjacency.Run {
	if c.setting.Criteria.K == 1 {
		return c.setting.Subgraphs.LiveRuns(c.vertices, c.eligible, within)
	}
	runs, err := c.setting.Subgraphs.Runs(c.vertices, c.eligible, within)
	if err != nil {
		c.setting.Reporter.Fail(err)
	}
	return runs
}

// nextHorizon doubles the look ahead. It stops once at the end of the epoch, beyond which runs cost more.
func (c *changes[S]) nextHorizon() int64 {
	limit := c.setting.Frames.To
	if end := c.setting.Cursor.Epoch().Frames.To; c.horizon < end {
		limit = end
	}
	step := max(c.horizon-c.setting.Cursor.Now(), c.setting.Delta) + 1
	return c.horizon + min(step, limit-c.horizon)
}

// add appends the steps of some events, whose delays are counted from a frame.
func (c *changes[S]) add(events []event, from int64) {
	var row S
	many := len(c.vertices) * len(row) / 2
	for len(events) > 0 {
		first := events[0]
		s := step{frame: from + first.delay(), u: first.u, v: first.v}
		if len(events) > many && events[many].delay() == first.delay() {
			events = c.addTogether(s, events)
			continue
		}
		words, bit := c.addStep(s)
		words[int(s.u)&(len(words)-1)] |= bit
		words[int(s.v)&(len(words)-1)] |= bit
		events = events[1:]
	}
}

// addTogether appends one step for all events in the frame of the first, and returns the later ones.
func (c *changes[S]) addTogether(s step, events []event) []event {
	c.differences = append(c.differences, make(matrix[S], len(c.vertices))...)
	s.difference = int32(len(c.differences))
	difference := c.differenceOf(&s)
	for delay := events[0].delay(); len(events) > 0 && events[0].delay() == delay; events = events[1:] {
		difference.toggle(events[0].u, events[0].v)
	}
	words, bit := c.addStep(s)
	for i := range words {
		words[i] |= bit
	}
	return events
}

// addStep appends a step, and returns the words of its block and its bit in them.
func (c *changes[S]) addStep(s step) (words []uint64, bit uint64) {
	position := len(c.steps)
	c.steps = append(c.steps, s)
	if position%64 == 0 {
		c.touching = append(c.touching, make([]uint64, c.stride)...)
	}
	return c.touching[len(c.touching)-c.stride:], 1 << (position & 63)
}
