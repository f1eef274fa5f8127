// Package temporal is the vocabulary that the index, the searches and the stored results share.
package temporal

import (
	"cmp"
	"math"
	"slices"
)

// Never is later than every tick and frame, and leaves room to add to it.
const Never = math.MaxInt64 - 1<<16

// A Vertex is the number of a label.
type Vertex = uint32

// An Interval is the ticks or frames from From to To, both included.
type Interval struct{ From, To int64 }

// A Plex is a set of vertices, in the order of their labels, and the frames over which it holds.
type Plex struct {
	Interval
	Members []Vertex
}

// ComparePlexes orders plexes by first frame, last frame and members.
func ComparePlexes(a, b Plex) int {
	if a.From != b.From {
		return cmp.Compare(a.From, b.From)
	}
	if a.To != b.To {
		return cmp.Compare(a.To, b.To)
	}
	return slices.Compare(a.Members, b.Members)
}
