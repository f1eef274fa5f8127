package enumerate

import (
	"cmp"
	"slices"
	"sort"
	"sync"
	"sync/atomic"

	"github.com/tplexdb/tplex/internal/temporal"
)

// A toggle is the first frame in which a vertex has become, or ceased to be, adjacent to another.
type toggle struct {
	frame int64
	other int32
}

func sortToggles(toggles []toggle) {
	slices.SortFunc(toggles, func(a, b toggle) int { return cmp.Compare(a.frame, b.frame) })
}

// A history is an epoch with the toggles of each vertex, which are sorted when a worker first needs them.
type history struct {
	*temporal.Epoch

	indexed sync.Once
	offsets []int32 // where each vertex's pairs begin
	pairs   []int32
	toggles []atomic.Pointer[[]toggle]
}

func (h *history) index() {
	h.offsets, h.pairs = make([]int32, len(h.Vertices)+1), make([]int32, 2*len(h.Pairs.Keys))
	h.toggles = make([]atomic.Pointer[[]toggle], len(h.Vertices))
	for _, pair := range h.Pairs.Keys {
		u, v := pair.Ends()
		h.offsets[u]++
		h.offsets[v]++
	}
	for v := range h.Vertices {
		h.offsets[v+1] += h.offsets[v]
	}
	for n, pair := range h.Pairs.Keys {
		u, v := pair.Ends()
		h.offsets[u]--
		h.offsets[v]--
		h.pairs[h.offsets[u]], h.pairs[h.offsets[v]] = int32(n), int32(n)
	}
}

// togglesOf returns the toggles of v in the given frames, which lie in the epoch and after its first.
func (h *history) togglesOf(v int32, within temporal.Interval) []toggle {
	h.indexed.Do(h.index)
	all := h.toggles[v].Load()
	if all == nil { // two workers may both get here, and make the same
		all = new(h.collect(v))
		h.toggles[v].Store(all)
	}
	toggles := *all
	toggles = toggles[sort.Search(len(toggles), func(i int) bool { return toggles[i].frame >= within.From }):]
	return toggles[:sort.Search(len(toggles), func(i int) bool { return toggles[i].frame > within.To })]
}

func (h *history) collect(v int32) []toggle {
	pairs, runs := h.pairs[h.offsets[v]:h.offsets[v+1]], int32(0)
	for _, n := range pairs {
		runs += h.Offsets[n+1] - h.Offsets[n]
	}
	toggles := make([]toggle, 0, 2*runs)
	for _, n := range pairs {
		a, b := h.Pairs.Keys[n].Ends()
		other := int32(a^b) ^ v
		for _, run := range h.Runs[h.Offsets[n]:h.Offsets[n+1]] {
			if run.From > h.Frames.From {
				toggles = append(toggles, toggle{run.From, other})
			}
			if run.To < h.Frames.To {
				toggles = append(toggles, toggle{run.To + 1, other})
			}
		}
	}
	sortToggles(toggles)
	return toggles
}
