package cover

import (
	"cmp"
	"context"

	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A block is some frames that are being covered. Its graph has a margin around them.
type block struct {
	*Search
	ctx    context.Context
	frames interval
	graph  *frameGraph
	finder *witnessFinder
	grower *grower

	plexes    []localPlex
	ticks     []temporal.IntervalSet // by vertex: those at which the plexes hold it
	uncovered wakeUps
	branches  int // of the searches for witnesses in the present frame
}

func (s *Search) newBlock(ctx context.Context, frames interval, epoch *temporal.Epoch, space *spill.Space) (*block, error) {
	const bytesPerVertex = 128
	g, err := newGraph(epoch, s.minDegree(), space)
	if err != nil {
		return nil, err
	}
	if err := s.Limits.RequireVertices(bytesPerVertex * int64(g.size())); err != nil {
		return nil, err
	}
	b := &block{Search: s, ctx: ctx, frames: frames, grower: newGrower(g, s), ticks: make([]temporal.IntervalSet, g.size())}
	if b.graph, err = newFrameGraph(g, space); err != nil {
		return nil, err
	}
	b.finder = newWitnessFinder(b.graph, s, b.giveUp)
	return b, nil
}

// giveUp is asked at each branch of the search for a witness.
func (b *block) giveUp() bool {
	const branchesPerPoll, usualSlowBranches = 1 << 10, 1 << 21
	if (b.branches+1)%branchesPerPoll == 0 && b.ctx.Err() != nil {
		return true
	}
	if b.branches++; b.branches == cmp.Or(b.slowBranches, usualSlowBranches) && b.Slow != nil {
		b.Slow(b.graph.frame)
	}
	return false
}

// A pass visits every step-th of some frames.
type pass struct {
	frames interval
	step   int64
}

// passes returns those that cover a block. A vertex needs nothing in a frame if plexes hold it at all the ticks of
// that frame. So a first pass visits frames that just abut, and spares the second whoever is in a plex in two of those.
func (b *block) passes() []pass {
	everyFrame := pass{b.frames, 1}
	if b.Graph.Delta() == 0 || b.frames.Len() == 1 {
		return []pass{everyFrame}
	}
	withNext := interval{From: b.frames.From, To: b.widen(b.frames, 1).To}
	return []pass{{withNext, b.Graph.Delta() + 1}, everyFrame}
}

// run moves the graph through the frames of a pass, but for those before which no edge has started and no vertex has ceased to be covered.
func (b *block) run(p pass, visit func(started []temporal.Edge)) {
	b.graph.rewind()
	b.uncovered = b.uncovered[:0]
	for frame := p.frames.From; frame <= p.frames.To && b.ctx.Err() == nil; {
		b.branches = 0
		visit(b.graph.moveTo(frame))
		next := min(b.graph.nextStart(), b.uncovered.next())
		if next > p.frames.To {
			return
		}
		frame += ((next-frame-1)/p.step + 1) * p.step
	}
}

// mayBeInWitness reports whether an edge that has started is still there, between vertices with enough neighbours.
func (b *block) mayBeInWitness(e temporal.Edge) bool {
	return e.To >= b.graph.frame && b.graph.hasDegree(e.U, b.minDegree()) && b.graph.hasDegree(e.V, b.minDegree())
}

func (b *block) add(p localPlex) {
	b.plexes = append(b.plexes, p)
	for _, v := range p.Members {
		b.ticks[v].Insert(b.ticksOf(p.Interval))
	}
}

// sleepIfCovered reports whether the plexes hold v at all ticks of the present frame, and if so sets a wake-up for it.
func (b *block) sleepIfCovered(v vertex) bool {
	frame := b.graph.frame
	later := b.ticks[v].Since(frame)
	if len(later) == 0 || later[0].From > frame || later[0].To < frame+b.Graph.Delta() {
		return false
	}
	b.uncovered.push(wakeUp{later[0].To - b.Graph.Delta() + 1, v})
	return true
}
