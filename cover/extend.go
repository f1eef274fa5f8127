package cover

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/tplexdb/tplex/internal/temporal"
)

// An extender follows plexes beyond the frames that their block has seen. It is safe for concurrent use.
type extender struct {
	*Search
	ctx context.Context

	mu   sync.Mutex
	long map[string]interval // by members: a plex that spans many blocks may be found in each
}

// extend returns a plex with its true frames, given those in which it holds among the frames seen.
// It stays maximal, since a vertex that cannot join it for a part of its frames cannot for all.
func (e *extender) extend(p plex, seen interval) (plex, error) {
	all := e.Graph.Frames()
	earlier, later := p.From == seen.From && seen.From > all.From, p.To == seen.To && seen.To < all.To
	if !earlier && !later {
		return p, nil
	}
	key := string(temporal.AppendKey(nil, plex{Members: p.Members}))
	if frames, ok := e.recall(key); ok && frames.Overlaps(p.Interval) {
		p.Interval = frames
		return p, nil
	}
	var err error
	if earlier {
		if p.From, err = e.follow(p.Members, p.From, -seen.Len()); err != nil {
			return p, err
		}
	}
	if later {
		if p.To, err = e.follow(p.Members, p.To, seen.Len()); err != nil {
			return p, err
		}
	}
	e.remember(key, p.Interval)
	return p, nil
}

// follow returns the last frame, forwards or backwards, to which members stay a plex from a frame in which they are one.
// Its steps double until they read many runs.
func (e *extender) follow(members []temporal.Rank, frame, step int64) (int64, error) {
	const manyRuns = 1 << 15
	all := e.Graph.Frames()
	for {
		goal := frame + max(min(step, all.To-frame), all.From-frame)
		if goal == frame {
			return frame, nil
		}
		frames := interval{From: min(frame, goal), To: max(frame, goal)}
		runs, err := e.Graph.RunsAmong(members, frames, nil)
		if err = cmp.Or(context.Cause(e.ctx), err); err != nil {
			return 0, err
		}
		span := e.spanOf(len(members), runs, frame)
		if reached := min(max(goal, span.From), span.To); reached != goal {
			return reached, nil
		}
		frame = goal
		if len(runs) < manyRuns && max(step, -step) < all.Len()/2 {
			step *= 2
		}
	}
}

// spanOf returns the frames around one in which all of n vertices have the n-k neighbours that make them a plex.
// It finds where that many runs of a vertex overlap as a tally does.
func (e *extender) spanOf(n int, runs []temporal.Edge, frame int64) interval {
	span := e.Graph.Frames()
	firsts, lasts := make([][]int64, n), make([][]int64, n)
	for _, run := range runs {
		for _, v := range [2]vertex{run.U, run.V} {
			firsts[v], lasts[v] = append(firsts[v], run.From), append(lasts[v], run.To)
		}
	}
	var enough temporal.IntervalSet
	for v := range n {
		slices.Sort(firsts[v])
		slices.Sort(lasts[v])
		enough = enough[:0]
		for i, first := range firsts[v][n-e.K-1:] {
			enough.Add(interval{From: first, To: lasts[v][i]})
		}
		span = span.Within(enough.Since(frame)[0])
	}
	return span
}

func (e *extender) recall(key string) (interval, bool) {
	e.mu.Lock()
	defer e.mu.Unlock()
	frames, ok := e.long[key]
	return frames, ok
}

func (e *extender) remember(key string, frames interval) {
	const bytesPerPlex = 128
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.long == nil || int64(len(e.long)) > e.Limits.CacheBytes()/bytesPerPlex {
		e.long = map[string]interval{}
	}
	e.long[key] = frames
}
