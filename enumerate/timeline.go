package enumerate

import (
	"slices"

	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A timeline holds each vertex's neighbours as a step function of time, from now up to a horizon.
// A vertex's steps are read when they are first needed, and the horizon moves only when a plex reaches it.
type timeline[S bitset] struct {
	horizon  int64
	steps    [][]step[S]
	tracked  []int32 // the part of the neighbourhood that rows cover, as the epoch numbers it
	place    []int32 // for each vertex of the epoch, its place in the neighbourhood if it is tracked
	lookedUp []toggle
}

// A step is a row that holds from the end of the step before.
type step[S bitset] struct {
	until int64
	row   S
}

func (s *plexSearch[S]) beginTimeline(tracked S) {
	for _, vertex := range s.tracked {
		s.place[vertex] = notLocal
	}
	if len(s.place) < len(s.slot) {
		s.place = filled(s.place, len(s.slot), notLocal)
	}
	if more := len(s.adjacent) - len(s.steps); more > 0 {
		s.steps = append(s.steps, make([][]step[S], more)...)
	}
	s.tracked = s.tracked[:0]
	for v := range each(tracked) {
		s.tracked, s.place[s.hood.vertices[v]] = append(s.tracked, s.hood.vertices[v]), int32(v)
		s.steps[v] = append(s.steps[v][:0], step[S]{s.now, and(s.adjacent[v], tracked)})
	}
	s.horizon = s.now
	s.widen()
}

// widen doubles the look ahead, but stops once at the end of the epoch, beyond which runs cost more.
func (s *plexSearch[S]) widen() {
	limit := s.lastFrame
	if s.horizon < s.epoch.Frames.To {
		limit = s.epoch.Frames.To
	}
	s.horizon += min(max(s.horizon-s.now, s.graph.Delta())+1, limit-s.horizon)
}

// keeps returns the last frame, up to limit, through which v misses at most the
// allowed number of set, from one of its steps on. Limit is not beyond the horizon.
func (s *plexSearch[S]) keeps(v int, set S, allowed int, from int32, limit int64) int64 {
	end := s.now - 1
	for {
		for _, step := range s.steps[v][from:] {
			if size(minus(set, step.row)) > allowed {
				return end
			}
			if end = step.until; end >= limit {
				return limit
			}
		}
		from = int32(len(s.steps[v]) - 1)
		s.extend(v)
	}
}

// move sets the rows of the given vertices in a later moment.
func (s *plexSearch[S]) move(vertices S, from, to *moment[S], frame int64) {
	to.frame = frame
	for v := range each(vertices) {
		if s.steps[v][len(s.steps[v])-1].until < frame {
			s.extend(v)
		}
		steps, i := s.steps[v], from.steps[v]
		for steps[i].until < frame {
			i++
		}
		to.rows[v], to.steps[v] = steps[i].row, i
	}
}

// extend reads the steps of v up to the horizon. Which toggles matter is unpredictable, so the loop has no branch.
func (s *plexSearch[S]) extend(v int) {
	last := len(s.steps[v]) - 1
	row, toggles := s.steps[v][last].row, s.togglesUpToHorizon(s.hood.vertices[v], s.steps[v][last].until)
	steps := slices.Grow(s.steps[v], len(toggles))[:last+1+len(toggles)]
	ended := s.steps[v][last].until - 1 // the step that is open may be prolonged, but has begun by then
	for _, t := range toggles {
		y := s.place[t.other]
		tracked := uint64(y>>31 + 1)
		steps[last] = step[S]{t.frame - 1, row}
		closes := int64(tracked) & ((ended - (t.frame - 1)) >> 63) // not again for a second toggle in one frame
		last, ended = last+int(closes), ended+closes*(t.frame-1-ended)
		row[int(y>>6)&(len(row)-1)] ^= tracked << (y & 63)
	}
	steps[last] = step[S]{s.horizon, row}
	s.steps[v] = steps[:last+1]
}

// togglesUpToHorizon returns those of a vertex after the given frame: with all tracked vertices, and perhaps with more.
func (s *plexSearch[S]) togglesUpToHorizon(vertex int32, after int64) []toggle {
	if s.horizon <= s.epoch.Frames.To && len(s.lists[vertex].links) <= lookupCost*len(s.tracked) {
		return s.epoch.togglesOf(vertex, temporal.Interval{From: after + 1, To: s.horizon})
	}
	s.lookedUp = s.lookedUp[:0]
	s.visitRuns(vertex, s.tracked, temporal.Interval{From: after, To: s.horizon}, func(i int, run temporal.Interval) {
		if run.From > after {
			s.lookedUp = append(s.lookedUp, toggle{run.From, s.tracked[i]})
		}
		if run.To < s.horizon {
			s.lookedUp = append(s.lookedUp, toggle{run.To + 1, s.tracked[i]})
		}
	})
	sortToggles(s.lookedUp)
	return s.lookedUp
}

// rowsAt returns the adjacency of the tracked vertices at any later frame, without the steps up to it.
func (s *plexSearch[S]) rowsAt(frame int64, rows []S) []S {
	rows = resources.Resize(rows, len(s.adjacent))
	clear(rows)
	for _, vertex := range s.tracked {
		s.visitRuns(vertex, s.tracked, temporal.Interval{From: frame, To: frame},
			func(i int, _ temporal.Interval) { add(&rows[s.place[vertex]], int(s.place[s.tracked[i]])) })
	}
	return rows
}
