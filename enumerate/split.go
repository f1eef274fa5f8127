package enumerate

import (
	"cmp"
	"maps"
	"slices"

	"github.com/tplexdb/tplex/internal/temporal"
)

// search finds the plexes of a neighbourhood. Bit matrices are quadratic, so one that is both large
// and sparse, as around a hub, is split: its candidates are chosen one at a time, those with the
// fewest neighbours first, and searched with just what they can share a plex with.
func (w *worker) search(h neighbourhood) {
	room := w.roomFor(h.vertices)
	if len(h.vertices) <= room {
		w.runKernel(h)
		return
	}
	chosen, candidates, excluded := w.sortByRole(h)
	open := make(map[int32]bool, len(h.vertices)) // true for a candidate, false for an excluded vertex
	for i, v := range slices.Concat(candidates, excluded) {
		open[v] = i < len(candidates)
	}
	for ; len(candidates) > 0 && !w.halted(); candidates = candidates[1:] {
		v := candidates[0]
		if len(chosen)+len(candidates) <= room/2 && len(w.lists[v].links) > room {
			break // a few hubs are left, whose neighbourhoods are no smaller than this one
		}
		w.searchWith(chosen, v, open)
		open[v], excluded = false, append(excluded, v)
	}
	if rest := slices.Concat(chosen, candidates, excluded); len(chosen)+len(candidates) >= w.MinSize {
		fits := min(len(rest), max(room, len(chosen)))
		w.runKernel(neighbourhood{rest[:fits:fits], len(chosen), len(chosen) + len(candidates), rest[fits:]})
	}
}

// roomFor returns how many of the vertices a bit matrix may hold. One that their links fill well is no waste.
func (w *worker) roomFor(vertices []int32) int {
	n, links := len(vertices), 0
	if n <= w.limits.Sizes.Neighbourhood {
		return w.limits.Sizes.Neighbourhood
	}
	for _, v := range vertices {
		links += min(n, len(w.lists[v].links))
	}
	if links/n < n/8 {
		return w.limits.Sizes.Neighbourhood
	}
	return min(16*w.limits.Sizes.Neighbourhood, 64*kernelWords[len(kernelWords)-1])
}

// sortByRole returns copies of the parts of h. Those who met the seed by a taken edge are excluded.
func (w *worker) sortByRole(h neighbourhood) (chosen, candidates, excluded []int32) {
	chosen, excluded = slices.Clone(h.vertices[:h.chosen]), slices.Clone(h.vertices[h.candidates:])
	for _, v := range h.vertices[h.chosen:h.candidates] {
		if w.turn[v] < w.seedTurn && slices.ContainsFunc(w.lookUp(v, chosen), w.fresh) {
			excluded = append(excluded, v)
		} else {
			candidates = append(candidates, v)
		}
	}
	slices.SortFunc(candidates, func(u, v int32) int { return cmp.Compare(len(w.lists[u].links), len(w.lists[v].links)) })
	return chosen, candidates, excluded
}

// searchWith finds the plexes that hold v as well as chosen.
func (w *worker) searchWith(chosen []int32, v int32, open map[int32]bool) {
	if neighbours := w.lookUp(v, chosen); len(chosen)-len(neighbours) >= w.K {
		return
	}
	vertices := append(slices.Clone(chosen), v)
	var excluded []int32
	for _, near := range w.gather(v, nil, false)[1:] {
		if candidate, ok := open[near]; candidate {
			vertices = append(vertices, near)
		} else if ok {
			excluded = append(excluded, near)
		}
	}
	if len(vertices) >= w.MinSize {
		w.search(neighbourhood{vertices: append(vertices, excluded...), chosen: len(chosen) + 1, candidates: len(vertices)})
	}
}

// joinedFromOutside reports whether a vertex outside the neighbourhood can join w.members from now to end.
func (w *worker) joinedFromOutside(end int64) bool {
	return slices.ContainsFunc(w.hood.outside, func(v int32) bool {
		if len(w.members)-len(w.lookUp(v, w.members)) >= w.K {
			return false
		}
		larger := append(slices.Clone(w.members), v)
		return !slices.ContainsFunc(larger, func(u int32) bool { return w.fewestNeighbours(u, larger, end) < len(larger)-w.K })
	})
}

// fewestNeighbours returns the least number of others that u is adjacent to in a frame from now to end.
func (w *worker) fewestNeighbours(u int32, others []int32, end int64) int {
	changes := map[int64]int{w.now: 0}
	w.visitRuns(u, others, temporal.Interval{From: w.now, To: end}, func(_ int, run temporal.Interval) {
		changes[run.From]++
		changes[run.To+1]--
	})
	delete(changes, end+1)
	neighbours, fewest := 0, len(others)
	for _, frame := range slices.Sorted(maps.Keys(changes)) {
		neighbours += changes[frame]
		fewest = min(fewest, neighbours)
	}
	return fewest
}

// visitRuns reports the runs of u with each of others, cut to the frames within, which begin now or later.
func (w *worker) visitRuns(u int32, others []int32, within temporal.Interval, visit func(other int, run temporal.Interval)) {
	if within.To > w.epoch.Frames.To {
		w.fail(w.graph.Runs(w.epoch.Vertices[u], w.graphVertices(others), within, visit))
		return
	}
	for i, v := range others {
		for _, run := range w.epoch.RunsSince(u, v, within.From) {
			if run.From > within.To {
				break
			}
			visit(i, run.Within(within))
		}
	}
}
