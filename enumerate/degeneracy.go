package enumerate

import (
	"context"
	"math"
	"slices"
	"sort"

	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
)

// Degeneracy returns the Δ-slice degeneracy: the largest d such that in some frame a
// group of vertices all have d neighbours within it. No k-plex has more than d+k members.
//
// It bisects the frames. The runs of a range of frames, taken as one graph, have a core wherever one
// of its frames has, so whatever lies outside the core of degree d+1 is never looked at again.
func Degeneracy(ctx context.Context, g Graph, limits resources.Limits) (int, error) {
	return degeneracyWithin(ctx, g, fittingEpochs(g, limits), 0, limits)
}

// degeneracyWithin returns the degeneracy of some ranges of frames that each fit in memory, or least if that is more.
func degeneracyWithin(ctx context.Context, g Graph, epochs []temporal.Interval, least int, limits resources.Limits) (int, error) {
	d := newDegeneracy(ctx, least)
	if err := d.scan(g, epochs, limits); err != nil {
		return 0, err
	}
	return int(d.best), nil
}

// newDegeneracy returns a search that looks only for a degeneracy above least.
func newDegeneracy(ctx context.Context, least int) *degeneracy {
	return &degeneracy{ctx: ctx, best: int32(min(least, math.MaxInt32))}
}

// scan raises best to the degeneracy of some ranges of frames that each fit in memory.
func (d *degeneracy) scan(g Graph, epochs []temporal.Interval, limits resources.Limits) error {
	for _, frames := range epochs {
		err := withEpoch(d.ctx, g, frames, limits, func(epoch *temporal.Epoch, space *spill.Space) (err error) {
			d.space, d.vertices = space, epoch.Vertices
			d.degree, d.head = make([]int32, len(epoch.Vertices)), make([]int32, len(epoch.Vertices))
			if d.next, err = spill.Make[int32](space, 2*len(epoch.Edges)+1); err != nil {
				return err
			}
			return d.bisect(slices.DeleteFunc(epoch.Edges, func(e temporal.Edge) bool { return !e.Overlaps(frames) }), frames)
		})
		if err != nil {
			return err
		}
	}
	return context.Cause(d.ctx)
}

type degeneracy struct {
	ctx     context.Context
	space   *spill.Space
	best    int32
	densest int64 // the frame that last raised best

	// settles, if not nil, gets the core of each range of frames, and how many of its edges begin after the first frame.
	// It reports whether the range needs no further look, and may raise best.
	settles func(vertices []temporal.Rank, edges []temporal.Edge, later int) (bool, error)

	vertices []temporal.Rank // of the epoch
	degree   []int32
	head     []int32 // for each vertex, the first of its ends of edges; edge i has the ends 2i+1 and 2i+2
	next     []int32 // for each end of an edge, the next one at the same vertex, or 0
}

// bisect raises best to the degeneracy of some frames. It uses up their edges, which are in order of start.
func (d *degeneracy) bisect(edges []temporal.Edge, frames temporal.Interval) error {
	for edges = d.core(edges); len(edges) > 0 && d.ctx.Err() == nil; edges = d.core(edges) {
		later := edges[sort.Search(len(edges), func(i int) bool { return edges[i].From > frames.From }):]
		if d.settles != nil {
			if settled, err := d.settles(d.vertices, edges, len(later)); settled || err != nil {
				return err
			}
		}
		if len(later) == 0 { // all of them are in the first frame
			d.best++
			d.densest = frames.From
			continue
		}
		middle := later[len(later)/2].From
		if err := d.bisectCopy(edges, temporal.Interval{From: middle, To: frames.To}); err != nil {
			return err
		}
		frames.To = middle - 1
		edges = slices.DeleteFunc(edges, func(e temporal.Edge) bool { return e.From >= middle })
	}
	return nil
}

// bisectCopy is bisect on a copy of those edges that are in the frames.
func (d *degeneracy) bisectCopy(edges []temporal.Edge, frames temporal.Interval) error {
	within, err := spill.Reserve[temporal.Edge](d.space, nil, len(edges))
	if err != nil {
		return err
	}
	defer spill.Free(d.space, within)
	for _, e := range edges {
		if e.Overlaps(frames) {
			within = append(within, e)
		}
	}
	return d.bisect(within, frames)
}

// core keeps the edges that remain when vertices with at most best edges are removed, one after another.
func (d *degeneracy) core(edges []temporal.Edge) []temporal.Edge {
	for _, e := range edges {
		d.degree[e.U], d.degree[e.V], d.head[e.U], d.head[e.V] = 0, 0, 0, 0
	}
	d.next = append(d.next[:0], 0)
	var vertices []temporal.Local
	for _, e := range edges {
		for _, v := range [...]temporal.Local{e.U, e.V} {
			d.degree[v]++
			if d.degree[v] == 1 {
				vertices = append(vertices, v)
			}
			d.next = append(d.next, d.head[v])
			d.head[v] = int32(len(d.next) - 1)
		}
	}
	weak := slices.DeleteFunc(vertices, func(v temporal.Local) bool { return d.degree[v] > d.best })
	for i := 0; i < len(weak); i++ {
		for end := d.head[weak[i]]; end != 0; end = d.next[end] {
			e := edges[(end-1)/2]
			other := e.U ^ e.V ^ weak[i]
			d.degree[other]--
			if d.degree[other] == d.best {
				weak = append(weak, other)
			}
		}
	}
	return slices.DeleteFunc(edges, func(e temporal.Edge) bool { return min(d.degree[e.U], d.degree[e.V]) <= d.best })
}
