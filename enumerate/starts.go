package enumerate

import (
	"context"
	"slices"

	"github.com/tplexdb/tplex/enumerate/internal/adjacency"
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
)

// possibleStarts returns the starts of the sweep, without those from which no plex can end as it must.
func (p *plan) possibleStarts(ctx context.Context) (temporal.IntervalSet, error) {
	frames := p.graph.Frames()
	ends := frames
	if p.sweep.Ends != nil {
		ends = ends.Within(*p.sweep.Ends)
	}
	if ends.Empty() {
		return nil, nil
	}
	starts := p.sweep.Starts.Within(temporal.Interval{From: frames.From, To: ends.To - min(p.sweep.MinSpan, frames.Len())})
	for _, group := range p.sweep.Groups { // a member has a neighbour in the frame in which its plex starts
		theirs, err := p.graph.FramesWith(group)
		if err != nil {
			return nil, err
		}
		starts = starts.Intersect(theirs, nil)
	}
	if len(starts) == 0 || len(starts) == 1 && starts[0].Len() == 1 { // one start is quicker to search than to rule out
		return starts, nil
	}
	earliest, err := p.earliestStart(ctx, starts[0].From, ends.From)
	return starts.Within(temporal.Interval{From: earliest, To: frames.To}), err
}

// earliestStart returns a frame, from first on, before which no plex starts that lasts through the given one.
//
// Such a plex holds in every frame between, so its members survive the reduction of each. The search steps back by growing
// distances, and keeps the vertices that have survived in all frames so far. Where too few are left, no plex holds. So a
// question about one hour does not search all days before.
func (p *plan) earliestStart(ctx context.Context, first, through int64) (int64, error) {
	var left []temporal.Rank // sorted
	isGone := func(v temporal.Rank) bool {
		_, found := slices.BinarySearch(left, v)
		return !found
	}
	for frame := through; frame > first; frame -= max(p.graph.Delta()/2, (through-frame)/2) + 1 {
		frames := temporal.Interval{From: frame, To: frame}
		err := withEpoch(ctx, p.graph, frames, p.limits, func(epoch *temporal.Epoch, _ *spill.Space) error {
			epoch.Edges = slices.DeleteFunc(epoch.Edges, func(e temporal.Edge) bool {
				endsEarly := e.To < frame || p.sweep.K == 1 && e.To < through // a clique ends with any of its edges
				return endsEarly || frame < through && (isGone(epoch.Vertices[e.U]) || isGone(epoch.Vertices[e.V]))
			})
			left = adjacency.Reduce(epoch, p.reduction(frames)).Vertices
			slices.Sort(left)
			return nil
		})
		if err != nil {
			return 0, err
		}
		if len(left) < p.sweep.MinSize {
			return frame + 1, nil
		}
	}
	return first, nil
}
