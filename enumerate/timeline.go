package enumerate

import (
	"cmp"
	"slices"

	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A timeline holds each vertex's neighbours as a step function of time, from now up to a horizon.
// A vertex's steps are read when they are first needed, and the horizon moves only when a plex reaches it.
type timeline[S bitset] struct {
	horizon  int64
	steps    [][]step[S]
	tracked  []int   // the part of the neighbourhood that rows cover
	vertices []int32 // the same, as the epoch numbers them
	toggles  []toggle
}

// A step is a row that holds from the end of the step before.
type step[S bitset] struct {
	until int64
	row   S
}

// A toggle is the first frame in which a pair has become, or ceased to be, adjacent.
type toggle struct {
	frame int64
	other int
}

func (s *plexSearch[S]) beginTimeline(tracked S) {
	s.tracked, s.vertices = s.tracked[:0], s.vertices[:0]
	if more := len(s.adjacent) - len(s.steps); more > 0 {
		s.steps = append(s.steps, make([][]step[S], more)...)
	}
	for v := range each(tracked) {
		s.tracked, s.vertices = append(s.tracked, v), append(s.vertices, s.hood.vertices[v])
		s.steps[v] = append(s.steps[v][:0], step[S]{s.now, s.adjacent[v]})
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

// extend reads the steps of v up to the horizon.
func (s *plexSearch[S]) extend(v int) {
	steps := s.steps[v]
	within := temporal.Interval{From: steps[len(steps)-1].until + 1, To: s.horizon}
	var row S
	s.toggles = s.toggles[:0]
	s.visitRuns(s.hood.vertices[v], s.vertices, within, func(i int, run temporal.Interval) {
		if run.From == within.From {
			add(&row, s.tracked[i])
		} else {
			s.toggles = append(s.toggles, toggle{run.From, s.tracked[i]})
		}
		if run.To < within.To {
			s.toggles = append(s.toggles, toggle{run.To + 1, s.tracked[i]})
		}
	})
	slices.SortFunc(s.toggles, func(a, b toggle) int { return cmp.Compare(a.frame, b.frame) })

	holdUntil := func(frame int64) {
		if last := &steps[len(steps)-1]; last.row == row {
			last.until = frame
		} else if last.until < frame {
			steps = append(steps, step[S]{frame, row})
		}
	}
	for _, t := range s.toggles {
		holdUntil(t.frame - 1)
		if has(row, t.other) {
			row = without(row, t.other)
		} else {
			row = with(row, t.other)
		}
	}
	holdUntil(within.To)
	s.steps[v] = steps
}

// rowsAt returns the adjacency of the tracked vertices at any later frame, without the steps up to it.
func (s *plexSearch[S]) rowsAt(frame int64, rows []S) []S {
	rows = resources.Resize(rows, len(s.adjacent))
	clear(rows)
	for _, v := range s.tracked {
		s.visitRuns(s.hood.vertices[v], s.vertices, temporal.Interval{From: frame, To: frame},
			func(i int, _ temporal.Interval) { add(&rows[v], s.tracked[i]) })
	}
	return rows
}
