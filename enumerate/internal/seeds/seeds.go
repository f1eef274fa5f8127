// Package seeds shares out the plexes of one start, so that each is found once.
//
// A plex of more than k vertices that starts now was no plex in the frame before, so it holds a fresh edge:
// one that starts now. The ends of the fresh edges are the seeds, and they take turns. A plex belongs to the
// first turn whose seed has a fresh edge inside it. To later turns that edge is taken: its ends cannot both
// be members. Any order of the seeds gives the same plexes, and a good one gives them much sooner.
package seeds

import (
	"math"

	"github.com/tplexdb/tplex/internal/scratch"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A Seed is a vertex with fresh edges.
type Seed struct {
	Vertex  temporal.Local
	Fresh   int32 // the number of those edges
	Untaken int32 // of those, the ones that are left at its turn; 0 where that is not known
	Joins   bool  // it is in the circle of the seed before it; see [Circles]
}

const noTurn = math.MaxInt32

// Turns knows whose turn it is, and who has had one.
type Turns struct {
	order     []Seed
	positions []int32 // for each vertex, where in order it is
	current   int32
	circle    int32 // where the circle of the current seed begins
	before    int   // the seeds of all earlier starts
}

// Begin takes the seeds of a start, which must stay as they are until End. Vertices are below the given number.
func (t *Turns) Begin(order []Seed, vertices int) {
	if len(t.positions) < vertices {
		t.positions = scratch.AtLeast(t.positions, vertices)
		for v := range t.positions {
			t.positions[v] = noTurn
		}
	}
	t.order = order
	for i, seed := range order {
		t.positions[seed.Vertex] = int32(i)
	}
}

// End forgets the seeds.
func (t *Turns) End() {
	for _, seed := range t.order {
		t.positions[seed.Vertex] = noTurn
	}
	t.before += len(t.order)
	t.order = nil
}

// Take begins the turn at a position of the order.
func (t *Turns) Take(position int) {
	t.current, t.circle = int32(position), int32(position)
	for t.order[t.circle].Joins {
		t.circle--
	}
}

// Seed returns the vertex whose turn it is.
func (t *Turns) Seed() temporal.Local { return t.order[t.current].Vertex }

// Circle returns the seeds of the current circle, which may be just one, and a number above 0 that no other circle has.
func (t *Turns) Circle() (seeds []Seed, id int) {
	end := int(t.current) + 1
	for end < len(t.order) && t.order[end].Joins {
		end++
	}
	return t.order[t.circle:end], t.before + end
}

// IsEarlier reports whether v has had its turn, which has taken all its fresh edges.
func (t *Turns) IsEarlier(v temporal.Local) bool { return t.positions[v] < t.current }

// IsLater reports whether v is a seed whose turn is still to come.
func (t *Turns) IsLater(v temporal.Local) bool {
	return t.current < t.positions[v] && t.positions[v] != noTurn
}

// Taken returns how many edges of v are surely taken, in every turn of the current circle.
func (t *Turns) Taken(v temporal.Local) int {
	if position := t.positions[v]; position < t.circle {
		return int(t.order[position].Fresh)
	}
	return 0
}
