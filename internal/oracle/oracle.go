// Package oracle lists maximal Δ-k-plexes straight from their definition, for tests to compare with.
//
// It tries every set of vertices in every frame, so it suits a dozen vertices and a few hundred frames.
package oracle

import (
	"cmp"
	"math/bits"
	"slices"
)

// A Contact joins U and V at every tick from Time to Time+Duration.
type Contact struct {
	Time, Duration int64
	U, V           string
}

// A Plex is a result as users see it: End is the last frame plus Δ, and Members are in byte order.
type Plex struct {
	Start, End int64
	Members    []string
}

// A vertexSet has bit v set if it holds the v-th label.
type vertexSet uint

func (s vertexSet) has(v int) bool       { return s&(1<<v) != 0 }
func (s vertexSet) with(v int) vertexSet { return s | 1<<v }
func (s vertexSet) size() int            { return bits.OnesCount(uint(s)) }

// A frame gives each vertex's neighbours.
type frame []vertexSet

// Plexes returns every maximal Δ-k-plex of at least minSize vertices, the trivial ones included,
// ordered by start, end and members. Self-loops are ignored.
func Plexes(contacts []Contact, delta int64, k, minSize int, pad bool) []Plex {
	contacts = slices.DeleteFunc(slices.Clone(contacts), func(c Contact) bool { return c.U == c.V })
	if len(contacts) == 0 {
		return nil
	}
	labels := labelsOf(contacts)
	first, last := lifetime(contacts)
	if pad {
		first, last = first-delta, last+delta
	}
	delta = min(delta, last-first)
	var frames []frame
	for start := first; start+delta <= last; start++ {
		frames = append(frames, frameOf(contacts, labels, start, start+delta))
	}

	var plexes []Plex
	for set := vertexSet(1); set < 1<<len(labels); set++ {
		if set.size() < minSize {
			continue
		}
		for from := 0; from < len(frames); {
			end := from
			for end < len(frames) && frames[end].isPlex(set, k) {
				end++
			}
			if end > from && !canGrow(set, k, frames[from:end]) {
				plexes = append(plexes, Plex{first + int64(from), first + int64(end-1) + delta, members(set, labels)})
			}
			from = end + 1
		}
	}
	slices.SortFunc(plexes, Compare)
	return plexes
}

// Compare orders plexes by start, end and members.
func Compare(a, b Plex) int {
	return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End), slices.Compare(a.Members, b.Members))
}

func labelsOf(contacts []Contact) []string {
	var labels []string
	for _, c := range contacts {
		labels = append(labels, c.U, c.V)
	}
	slices.Sort(labels)
	return slices.Compact(labels)
}

func lifetime(contacts []Contact) (first, last int64) {
	first, last = contacts[0].Time, contacts[0].Time
	for _, c := range contacts {
		first, last = min(first, c.Time), max(last, c.Time+c.Duration)
	}
	return first, last
}

// frameOf joins the pairs that have a contact at a tick from start to end.
func frameOf(contacts []Contact, labels []string, start, end int64) frame {
	f := make(frame, len(labels))
	for _, c := range contacts {
		if c.Time <= end && start <= c.Time+c.Duration {
			u, v := slices.Index(labels, c.U), slices.Index(labels, c.V)
			f[u], f[v] = f[u].with(v), f[v].with(u)
		}
	}
	return f
}

// isPlex reports whether every member is non-adjacent to at most k members, itself included.
func (f frame) isPlex(set vertexSet, k int) bool {
	for v, neighbours := range f {
		if set.has(v) && (set&^neighbours).size() > k {
			return false
		}
	}
	return true
}

// canGrow reports whether one more vertex can join the set in all of the frames.
func canGrow(set vertexSet, k int, frames []frame) bool {
	for v := range frames[0] {
		breaks := func(f frame) bool { return !f.isPlex(set.with(v), k) }
		if !set.has(v) && !slices.ContainsFunc(frames, breaks) {
			return true
		}
	}
	return false
}

func members(set vertexSet, labels []string) []string {
	var names []string
	for v, label := range labels {
		if set.has(v) {
			names = append(names, label)
		}
	}
	return names
}
