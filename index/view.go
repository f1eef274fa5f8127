package index

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/tplexdb/tplex/internal/parallel"
	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/store"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A View is an index as a graph for one Δ. It reads segments when they are needed, through a
// bounded cache. Its vertices are the ranks of the labels. It is safe for concurrent use.
type View struct {
	segmentReader
	ranking temporal.Ranking
	pairs   int64
	delta   int64
	frames  interval
	limits  resources.Limits

	cache []atomic.Pointer[chainedSegment] // by the position of its entry; a hit takes no lock
	idle  chan *epochLoader

	mu          sync.Mutex
	cached      []int // oldest first
	cachedBytes int64
	longRuns    map[vertexPair]interval // followed to their ends for one epoch, and kept for later ones
}

// A chainedSegment knows which of its periods lie close enough to make one run for the view's Δ.
type chainedSegment struct {
	*segment
	reach []uint32 // see segment.chains
}

func (s *chainedSegment) bytes() int64 {
	return int64(20*len(s.periods) + 12*len(s.pairs) + 8*cap(s.runs))
}

// NewView returns the graph of an index for delta.
func NewView(r store.Reader, root Root, ranking temporal.Ranking, delta int64, pad bool, limits resources.Limits) (*View, error) {
	a, err := openSegments(r, root, len(ranking.Ranks))
	if err != nil {
		return nil, err
	}
	v := &View{segmentReader: a, ranking: ranking, pairs: root.Pairs, limits: limits, longRuns: map[vertexPair]interval{}}
	v.frames, v.delta = temporal.Frames(root.Lifetime(), delta, pad)
	v.cache, v.idle = make([]atomic.Pointer[chainedSegment], a.dir.segments()), make(chan *epochLoader, limits.Workers)
	return v, nil
}

// Vertices returns the number of vertices.
func (v *View) Vertices() int { return len(v.ranking.Vertices) }

// Frames returns the first and the last frame.
func (v *View) Frames() temporal.Interval { return v.frames }

// Delta returns the Δ that is in effect.
func (v *View) Delta() int64 { return v.delta }

// FramesWith returns frames outside which none of the vertices has a neighbour. It reads no contacts.
func (v *View) FramesWith(vertices []temporal.Rank) (temporal.IntervalSet, error) {
	isChosen, err := v.presence.holdingAny(v.ranking.VerticesOf(vertices))
	if err != nil {
		return nil, err
	}
	var frames temporal.IntervalSet
	for _, s := range v.dir {
		if slices.ContainsFunc(s.entries, isChosen) {
			frames.Add(interval{From: s.From - v.delta, To: s.To}.Within(v.frames))
		}
	}
	return frames, nil
}

// eachSegment visits the segments of the slabs in order, and has the workers decode the next ones meanwhile.
// It caches those that will be needed again.
func (v *View) eachSegment(ctx context.Context, slabs directory, again segmentFilter, visit func(*chainedSegment) error) error {
	decoding := parallel.NewLine(min(v.limits.Workers, 2))
	defer decoding.Close()
	for e := range slabs.entries() {
		err := decoding.Go(func() func() error {
			s, err := v.segment(e, again(e))
			return func() error {
				if err := cmp.Or(context.Cause(ctx), err); err != nil {
					return err
				}
				return visit(s)
			}
		})
		if err != nil {
			return err
		}
	}
	return decoding.Finish()
}

// segment returns the segment of an entry. If it will be needed again, it is cached, and the oldest are evicted.
func (v *View) segment(e entry, again bool) (*chainedSegment, error) {
	if s := v.cache[e.position].Load(); s != nil {
		return s, nil
	}
	if err := e.requireRoom(v.limits); err != nil {
		return nil, err
	}
	decoded, err := loadSegment(v.reader, e, v.vertices)
	if err != nil {
		return nil, err
	}
	s := &chainedSegment{decoded, decoded.chains(v.delta)}
	if !again {
		return s, nil
	}
	v.mu.Lock()
	defer v.mu.Unlock()
	if v.cache[e.position].CompareAndSwap(nil, s) {
		v.cached, v.cachedBytes = append(v.cached, e.position), v.cachedBytes+s.bytes()
	}
	for ; v.cachedBytes > v.limits.CacheBytes() && len(v.cached) > 1; v.cached = v.cached[1:] {
		v.cachedBytes -= v.cache[v.cached[0]].Swap(nil).bytes()
	}
	return s, nil
}

// ticksOf returns the ticks whose contacts count in the given frames.
func (v *View) ticksOf(frames interval) interval {
	return interval{From: frames.From, To: frames.To + v.delta}
}

// Runs reports the runs of u with each of others, cut to the frames within. Those of one pair come in order.
func (v *View) Runs(u temporal.Rank, others []temporal.Rank, within temporal.Interval, visit func(other int, run temporal.Interval)) error {
	none := interval{From: temporal.Never, To: -temporal.Never}
	open := slices.Repeat([]interval{none}, len(others)) // the next segment may prolong them
	ticks := v.ticksOf(within)
	for _, slab := range v.dir.overlapping(ticks) {
		for j, other := range others {
			if open[j].To >= within.To {
				continue
			}
			pair := temporal.PairOf(v.ranking.Vertices[u], v.ranking.Vertices[other])
			s, err := v.segment(slab.entries[slab.entryOf(pair)], true)
			if err != nil {
				return err
			}
			for _, span := range s.stretches(s.runsSince(pair, ticks.From), s.periodSince(ticks.From)) {
				if span.From > ticks.To {
					break
				}
				if from := span.From - v.delta; from > open[j].To+1 {
					if open[j] != none {
						visit(j, open[j].Within(within))
					}
					open[j].From = from
				}
				open[j].To = span.To
			}
		}
	}
	for j, run := range open {
		if run != none {
			visit(j, run.Within(within))
		}
	}
	return nil
}

// stretches yields the first period and the ticks of each part of runs, from period low on, that no gap longer than Δ breaks.
func (s *chainedSegment) stretches(runs []numberRun, low uint32) func(yield func(uint32, interval) bool) {
	return func(yield func(uint32, interval) bool) {
		for _, run := range runs {
			for first := max(run.first, low); first <= run.last; {
				last := min(run.last, s.reach[first])
				if !yield(first, s.span(first, last)) {
					return
				}
				first = last + 1
			}
		}
	}
}

// NonAdjacent appends the Δ-non-neighbourhood of a pair: the stretches of the frames within that its runs leave.
func (v *View) NonAdjacent(a, b temporal.Rank, within temporal.Interval, into []temporal.Interval) ([]temporal.Interval, error) {
	rest := within
	err := v.Runs(a, []temporal.Rank{b}, within, func(_ int, run interval) {
		if run.From > rest.From {
			into = append(into, interval{From: rest.From, To: run.From - 1})
		}
		rest.From = run.To + 1
	})
	if !rest.Empty() {
		into = append(into, rest)
	}
	return into, err
}
