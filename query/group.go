package query

import (
	"slices"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/tplexdb/tplex/internal/temporal"
)

// Membership is the conditions on who is in a plex.
type Membership[V temporal.Number] struct {
	Groups  []Group[V] // a plex has a member in each
	Without Group[V]   // and none in this
}

// admits reports whether a plex of these members meets the conditions.
func (m *Membership[V]) admits(members []V) bool {
	for _, group := range m.Groups {
		if !group.hasAny(members) {
			return false
		}
	}
	return m.Without.empty() || !m.Without.hasAny(members)
}

// isUnrestricted reports whether there are no conditions.
func (m *Membership[V]) isUnrestricted() bool { return len(m.Groups) == 0 && m.Without.empty() }

// ByRank returns the conditions of f on members, in terms of ranks.
func (f *Filter) ByRank(ranking temporal.Ranking) *Membership[rank] {
	m := &Membership[rank]{Without: GroupOf(ranking.RanksOf(f.Without.Members())...)}
	for _, group := range f.Groups {
		m.Groups = append(m.Groups, GroupOf(ranking.RanksOf(group.Members())...))
	}
	return m
}

// A Group is a set of vertices. The zero Group is empty.
type Group[V temporal.Number] struct {
	bitmap   *roaring.Bitmap
	low, end V // most groups are one vertex, so a check of this range rules out nearly all others
}

// GroupOf returns the Group of the given vertices.
func GroupOf[V temporal.Number](vertices ...V) Group[V] {
	if len(vertices) == 0 {
		return Group[V]{}
	}
	bitmap := roaring.New()
	for _, v := range vertices {
		bitmap.Add(uint32(v))
	}
	return Group[V]{bitmap, slices.Min(vertices), slices.Max(vertices) + 1}
}

// Members returns the vertices in ascending order.
func (g Group[V]) Members() []V { return numbersIn[V](g.asBitmap()) }

func numbersIn[V temporal.Number](bitmap *roaring.Bitmap) []V {
	numbers := make([]V, 0, bitmap.GetCardinality())
	for n := range roaring.Values(bitmap) {
		numbers = append(numbers, V(n))
	}
	return numbers
}

// asBitmap returns the vertices as a bitmap, which must not be changed.
func (g Group[V]) asBitmap() *roaring.Bitmap {
	if g.empty() {
		return roaring.New()
	}
	return g.bitmap
}

func (g Group[V]) empty() bool { return g.bitmap == nil }

func (g Group[V]) has(v V) bool {
	return uint32(v-g.low) < uint32(g.end-g.low) && g.bitmap.Contains(uint32(v))
}

func (g Group[V]) hasBetween(first, last V) bool {
	return first < g.end && g.low <= last && g.bitmap.IntersectsWithInterval(uint64(first), uint64(last)+1)
}

func (g Group[V]) hasAny(vertices []V) bool {
	for _, v := range vertices {
		if g.has(v) {
			return true
		}
	}
	return false
}
