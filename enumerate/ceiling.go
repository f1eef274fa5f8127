package enumerate

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/tplexdb/tplex/enumerate/internal/maximum"
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A ceiling is a size that no plex of a sweep exceeds, with what the search for it has found.
type ceiling struct {
	plan    *plan
	size    int
	members []temporal.Rank // if not nil, the largest plex that the solver has found in a frame, which need not meet the sweep's conditions
	sought  int             // the least size that the solver still looks for

	// A greedy solver only finds a plex to start from, and lowers no ceiling. That is enough if ties count, since the sweep
	// must then search everything at that size anyway, and for cliques, whose kernel is quicker than the solver.
	isGreedy bool
}

// findCeiling returns the size of the largest plex in the frames of some starts. Where the solver does not settle
// that, it returns the degeneracy bound, or for a single start the sweep's own maximum.
func (p *plan) findCeiling(ctx context.Context, starts temporal.IntervalSet) (*ceiling, error) {
	s := &p.sweep
	c := &ceiling{plan: p, size: p.criteria.MaxSize, sought: max(s.MinSize, 2*s.K-1), isGreedy: !s.Top.AnyTie || s.K == 1}
	// The solver knows nothing of these conditions, and could take far longer than the search that they narrow.
	isNarrow := len(s.Groups) > 0 || s.MinSpan > 0
	first := starts.Hull()
	if first.Len() == 1 {
		if isNarrow || p.limitsSize() {
			return c, nil
		}
		return c, c.settle(c.solveFrame(ctx, first.From))
	}

	var epochs []temporal.Interval
	for _, e := range p.epochPlans(starts) {
		epochs = append(epochs, e.starts)
	}
	c.sought = max(c.sought, p.limits.Sizes.SmallPlex+1) // each step below reads all contacts, which pays only for large plexes
	d := newDegeneracy(ctx, c.sought-1-s.K)
	if err := d.scan(p.graph, epochs, p.limits); err != nil {
		return nil, err
	}
	bound := int(d.best) + s.K
	c.size = min(c.size, bound)
	if isNarrow || c.size < bound || bound < c.sought {
		return c, nil
	}
	if err := c.solveFrame(ctx, d.densest); err != nil { // its plex rules out most other frames by their degrees
		return c, c.settle(err)
	}
	if s.K <= 2 { // the sweep, which looks only at fresh edges, then rules those out quicker than the solver
		return c, nil
	}
	return c, c.settle(c.solveEpochs(ctx, epochs))
}

// limitsSize reports whether the sweep has a maximum size that a graph could reach.
func (p *plan) limitsSize() bool { return p.criteria.MaxSize < math.MaxInt32 }

// settle lowers the ceiling to what the solver has shown, given how it ended. One that gave up has shown nothing.
func (c *ceiling) settle(err error) error {
	if errors.Is(err, maximum.ErrTooLarge) {
		return nil
	}
	if err == nil && !c.isGreedy {
		c.size = min(c.size, c.sought-1)
	}
	return err
}

func (c *ceiling) solveFrame(ctx context.Context, frame int64) error {
	frames := temporal.Interval{From: frame, To: frame}
	return withEpoch(ctx, c.plan.graph, frames, c.plan.limits, func(epoch *temporal.Epoch, _ *spill.Space) error {
		edges := slices.DeleteFunc(epoch.Edges, func(e temporal.Edge) bool { return !e.Overlaps(frames) })
		_, err := c.solve(ctx, epoch.Vertices, edges, true)
		return err
	})
}

// solveEpochs bisects the frames as for the degeneracy, and solves those that have a core for a larger plex. Frames that
// differ by few edges are first tried as one graph, which holds the plexes of them all.
func (c *ceiling) solveEpochs(ctx context.Context, epochs []temporal.Interval) error {
	const fewEdges = 64 // at most 1 edge in fewEdges begins after the first frame
	k := c.plan.sweep.K
	d := newDegeneracy(ctx, c.sought-1-k)
	d.settles = func(vertices []temporal.Rank, edges []temporal.Edge, later int) (bool, error) {
		if later > len(edges)/fewEdges {
			return false, nil
		}
		found, err := c.solve(ctx, vertices, edges, later == 0)
		d.best = int32(c.sought - 1 - k)
		return later == 0 || !found, err
	}
	return d.scan(c.plan.graph, epochs, c.plan.limits)
}

// solve reports whether some edges have a plex of the sought size. If they are those of one frame, it keeps the largest.
func (c *ceiling) solve(ctx context.Context, vertices []temporal.Rank, edges []temporal.Edge, isFrame bool) (bool, error) {
	p := c.plan
	workers, err := workersFor(len(vertices), p.limits)
	if err != nil || int64(len(edges)) > maxRuns(p.limits) {
		return false, maximum.ErrTooLarge
	}
	if without := p.criteria.Without; len(without) > 0 {
		edges = slices.DeleteFunc(slices.Clone(edges), func(e temporal.Edge) bool { return without.Has(vertices[e.U]) || without.Has(vertices[e.V]) })
	}
	o := maximum.Options{K: p.sweep.K, MinSize: c.sought, AnySize: !isFrame, Greedy: c.isGreedy, Workers: min(workers, p.limits.Workers)}
	o.MatrixBytes = p.limits.GraphBytes() / 4 / int64(o.Workers)
	if show := p.sweep.Bounds; show != nil && isFrame {
		o.Progress = func(best, bound int) {
			if c.size < p.criteria.MaxSize { // other frames may have more
				bound = c.size
			}
			show(max(best, len(c.members)), bound)
		}
	}
	plex, err := maximum.Find(ctx, len(vertices), edges, o)
	if isFrame && plex != nil {
		c.sought = len(plex) + 1
		c.members = c.members[:0]
		for _, v := range plex {
			c.members = append(c.members, vertices[v])
		}
		slices.Sort(c.members)
	}
	return plex != nil, err
}
