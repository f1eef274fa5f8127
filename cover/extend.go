package cover

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/tplexdb/tplex/internal/spill"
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
		g, err := e.graphAmong(members, interval{From: min(frame, goal), To: max(frame, goal)})
		if err != nil {
			return 0, err
		}
		span := newGrower(g, e.Search).spanOfAll(frame)
		if reached := min(max(goal, span.From), span.To); reached != goal {
			return reached, nil
		}
		frame = goal
		if len(g.edges) < manyRuns && max(step, -step) < all.Len()/2 {
			step *= 2
		}
	}
}

// graphAmong reads the graph of the members of a plex, in frames in one of which it holds.
func (e *extender) graphAmong(members []temporal.Rank, frames interval) (*graph, error) {
	edges, err := e.Graph.RunsAmong(members, frames, nil)
	if err = cmp.Or(context.Cause(e.ctx), err); err != nil {
		return nil, err
	}
	slices.SortFunc(edges, func(a, b temporal.Edge) int { return cmp.Compare(a.From, b.From) })
	inMemory := spill.NewSpace(temporal.Never, "")
	return newGraph(&temporal.Epoch{Frames: frames, Vertices: members, Edges: edges}, 0, inMemory)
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
