package cover

import (
	"context"
	"slices"

	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
)

// Contacts are some ticks, at least one, at which two vertices meet.
type Contacts struct {
	U, V  temporal.Rank
	Ticks temporal.IntervalSet
}

// A Sieve tells which contacts lie within a plex of both their ends. It keeps the runs near the last ones, and must be closed.
type Sieve struct {
	*Search
	ctx    context.Context
	buffer *runBuffer
	space  *spill.Space
	block  *block
}

// NewSieve returns a Sieve that has read nothing yet.
func (s *Search) NewSieve(ctx context.Context) *Sieve {
	return &Sieve{Search: s, ctx: ctx, buffer: newRunBuffer(ctx, s), space: spill.NewSpace(0, "")}
}

// Close removes the temporary files.
func (s *Sieve) Close() {
	s.buffer.close()
	s.space.Close()
}

// Sift drops from contacts, which lie within some ticks, those at which no plex holds both ends. It is exact.
func (s *Sieve) Sift(within temporal.Interval, contacts []Contacts) error {
	if len(contacts) == 0 || s.holdsEveryPair() {
		return nil
	}
	if err := s.load(s.framesHolding(within)); err != nil {
		return err
	}
	p := sifting{block: s.block}
	asked := contacts[0].Ticks.Hull()
	for i := range contacts {
		c := &contacts[i]
		asked = asked.Hull(c.Ticks.Hull())
		u, hasU := slices.BinarySearch(p.graph.ranks, c.U)
		v, hasV := slices.BinarySearch(p.graph.ranks, c.V)
		if hasU && hasV {
			p.waiting = append(p.waiting, int32(len(p.pairs)))
			p.pairs = append(p.pairs, siftedPair{u: vertex(u), v: vertex(v), asked: c.Ticks, kept: &c.Ticks, undecided: within.From})
		}
		c.Ticks = nil
	}
	p.run(pass{s.framesHolding(asked), 1}, p.visit)
	return context.Cause(s.ctx)
}

func (s *Sieve) framesHolding(ticks interval) interval {
	return s.Graph.Frames().Within(interval{From: ticks.From - s.Graph.Delta(), To: ticks.To})
}

// load makes the block hold some frames. It takes Δ more on both sides, or a long Δ would be read again for every short step.
func (s *Sieve) load(frames interval) error {
	if s.block != nil && s.block.frames.Within(frames) == frames {
		return nil
	}
	frames = s.widen(frames, s.Graph.Delta())
	s.space.Close()
	s.space, s.block = spill.NewSpace(s.Limits.GraphBytes()/2, s.Limits.TempDir), nil
	epoch, err := s.buffer.epochOf(frames, s.space)
	if err != nil {
		return err
	}
	s.block, err = s.newBlock(s.ctx, frames, epoch, s.space)
	return err
}

// A sifting goes through the frames once for some pairs. Each is done, or has a wake-up under its position, or waits for a new edge.
type sifting struct {
	*block
	pairs   []siftedPair
	waiting []int32
}

type siftedPair struct {
	u, v      vertex
	asked     temporal.IntervalSet
	kept      *temporal.IntervalSet
	undecided int64 // the first tick that may still be kept
	isRefuted bool  // it had no witness in the last frame that was visited
}

func (s *sifting) visit(started []temporal.Edge) {
	for s.uncovered.next() <= s.graph.frame {
		s.waiting = append(s.waiting, int32(s.uncovered.pop()))
	}
	s.waiting = slices.DeleteFunc(s.waiting, func(at int32) bool { return !s.examine(at, started) })
}

// examine keeps the contacts of a pair that a witness in the present frame vouches for, and reports whether it has none.
func (s *sifting) examine(at int32, started []temporal.Edge) (waits bool) {
	p := &s.pairs[at]
	for {
		p.undecided = max(p.undecided, s.graph.frame)
		if p.asked = p.asked.Since(p.undecided); len(p.asked) == 0 {
			return false
		}
		if next := max(p.asked[0].From, p.undecided) - s.Graph.Delta(); next > s.graph.frame {
			p.isRefuted = false
			s.uncovered.push(wakeUp{next, vertex(at)})
			return false
		}
		witness := s.witnessOf(p, started)
		if p.isRefuted = witness == nil; p.isRefuted {
			return true
		}
		s.grower.start(s.graph.frame, witness)
		vouched := interval{From: p.undecided, To: s.ticksOf(s.grower.span).To}
		for _, ticks := range p.asked.Within(vouched) {
			p.kept.Add(ticks)
		}
		p.undecided = vouched.To + 1
	}
}

func (s *sifting) witnessOf(p *siftedPair, started []temporal.Edge) []vertex {
	if !s.graph.hasDegree(p.u, s.minDegree()) || !s.graph.hasDegree(p.v, s.minDegree()) {
		return nil
	}
	mayHelp := func(e temporal.Edge) bool { return s.mayBeInWitnessOf(p.u, e) && s.mayBeInWitnessOf(p.v, e) }
	if p.isRefuted && !slices.ContainsFunc(started, mayHelp) {
		return nil
	}
	if witness := s.finder.firstFit(p.u, p.v); witness != nil {
		return witness
	}
	return s.finder.complete([]vertex{p.u, p.v})
}
