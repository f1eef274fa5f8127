// Package temporal is the vocabulary that the index, the searches and the stored results share.
package temporal

import (
	"cmp"
	"math"
	"slices"
)

// Never is later than every tick and frame, and leaves room to add to it.
const Never = math.MaxInt64 - 1<<16

// A Vertex is the number that the index gives a label when it arrives. It never changes, so it is what is stored.
type Vertex uint32

// A Rank is the position of a label among all labels in byte order. Searches work on ranks, so that the order of their
// results does not depend on the order in which the labels arrived.
type Rank uint32

// A Number is any way to number vertices: Vertex, Rank, or a count from 0 within some part of a graph.
type Number interface{ ~uint32 | ~int32 }

// An Interval is the ticks or frames from From to To, both included.
type Interval struct{ From, To int64 }

// Overlaps reports whether the intervals share a tick.
func (i Interval) Overlaps(other Interval) bool { return i.From <= other.To && other.From <= i.To }

// Within returns the part of i that lies in other. It is empty if they do not overlap.
func (i Interval) Within(other Interval) Interval {
	return Interval{max(i.From, other.From), min(i.To, other.To)}
}

// Hull returns the shortest interval that holds both.
func (i Interval) Hull(other Interval) Interval {
	return Interval{min(i.From, other.From), max(i.To, other.To)}
}

// Empty reports whether the interval has no ticks.
func (i Interval) Empty() bool { return i.From > i.To }

// Len returns the number of ticks.
func (i Interval) Len() int64 { return i.To - i.From + 1 }

// A Plex is a set of vertices, in the order of their labels, and the frames over which it holds.
type Plex[V Number] struct {
	Interval
	Members []V
}

// ComparePlexes orders plexes by first frame, last frame and members.
func ComparePlexes(a, b Plex[Rank]) int {
	if a.From != b.From {
		return cmp.Compare(a.From, b.From)
	}
	if a.To != b.To {
		return cmp.Compare(a.To, b.To)
	}
	return slices.Compare(a.Members, b.Members)
}

// A Pair is two vertices in one number. The lower one is in the high 32 bits, so that pairs sort by it.
type Pair[V Number] uint64

// PairOf returns the pair of u and v, in either order.
func PairOf[V Number](u, v V) Pair[V] { return Pair[V](min(u, v))<<32 | Pair[V](max(u, v)) }

// Ends returns the lower and the higher vertex.
func (p Pair[V]) Ends() (u, v V) { return V(p >> 32), V(p) }

// A Spell is a pair and an unbroken stretch of time in which it is in contact.
type Spell[V Number] struct {
	Interval
	Pair Pair[V]
}

// SaturatedSum adds two counts, and stays at the largest int64 instead of wrapping.
func SaturatedSum(a, b int64) int64 { return a + min(b, math.MaxInt64-a) }

// SaturatedProduct is SaturatedSum for a product.
func SaturatedProduct(a, b int64) int64 {
	if b > 0 && a > math.MaxInt64/b {
		return math.MaxInt64
	}
	return a * b
}

// Frames returns the frames of a graph whose contacts span lifetime, and the Δ that takes effect.
func Frames(lifetime Interval, delta int64, pad bool) (frames Interval, effective int64) {
	if lifetime.Empty() {
		return lifetime, 0
	}
	if pad {
		return Interval{lifetime.From - delta, lifetime.To}, delta
	}
	delta = min(delta, lifetime.To-lifetime.From)
	return Interval{lifetime.From, lifetime.To - delta}, delta
}

// A Ranking translates between vertices and ranks.
type Ranking struct {
	Vertices []Vertex // by rank
	Ranks    []Rank   // by vertex; meaningless for one whose label has been removed
}

// RanksOf returns the ranks of vertices, in a new slice.
func (r Ranking) RanksOf(vertices []Vertex) []Rank { return translate(vertices, r.Ranks) }

// VerticesOf returns the vertices of ranks, in a new slice.
func (r Ranking) VerticesOf(ranks []Rank) []Vertex { return translate(ranks, r.Vertices) }

func translate[From, To Number](numbers []From, table []To) []To {
	out := make([]To, len(numbers))
	for i, n := range numbers {
		out[i] = table[n]
	}
	return out
}
