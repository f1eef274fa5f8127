package enumerate

import (
	"context"
	"sort"

	"golang.org/x/sync/semaphore"

	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
)

// What a run costs at most, if each has a pair of its own: in an epoch, with its toggles or while it loads, and again in each worker.
const (
	epochBytesPerRun  = 160
	workerBytesPerRun = 40
)

// maxCuts bounds the parts of an epoch that is too large, since each part reads a whole Δ-window.
const maxCuts = 64

// A stage is an epoch that the sweep needs.
type stage struct {
	starts   temporal.Interval
	frames   temporal.Interval // loaded: the starts, and some more to look ahead into
	runs     int64             // at most
	from, to float64           // its place in the whole sweep
	epoch    *history
	loaded   chan struct{}
}

func bytesPerRun(limits resources.Limits) int64 {
	return epochBytesPerRun + workerBytesPerRun*int64(limits.Workers)
}

// maxRuns returns how many runs fit in memory.
func maxRuns(limits resources.Limits) int64 {
	return min(max(limits.GraphBytes()/bytesPerRun(limits), 1), 1<<30)
}

// fitting cuts frames into ranges whose epochs are likely to fit in memory.
func fitting(g Graph, frames temporal.Interval, limits resources.Limits) (parts []temporal.Interval) {
	length := frames.Len()
	if runs := g.MaxRuns(frames); runs > maxRuns(limits) {
		cuts := min(2*runs/maxRuns(limits)+1, maxCuts)
		length = max(length/cuts, g.Delta()/4) + 1
	}
	for ; frames.Len() > length; frames.From += length {
		parts = append(parts, temporal.Interval{From: frames.From, To: frames.From + length - 1})
	}
	return append(parts, frames)
}

// load reads an epoch, or says how much memory that would take.
func load(ctx context.Context, g Graph, frames temporal.Interval, limits resources.Limits) (*temporal.Epoch, error) {
	epoch, err := g.Load(ctx, frames, maxRuns(limits))
	if epoch == nil && err == nil {
		need := float64(g.MaxRuns(frames)+1) / float64(maxRuns(limits)) * float64(limits.Memory)
		err = &resources.ShortError{What: "the pairs of one Δ-window", Have: limits.Memory, Need: int64(need)}
	}
	return epoch, err
}

func (r *sweepRun) stages() (stages []*stage) {
	all, total := r.graph.Frames(), 0.0
	wanted := r.Starts.Within(temporal.Interval{From: all.From, To: all.To - min(r.MinSpan, all.Len())})
	for _, epoch := range r.graph.Epochs() {
		for _, part := range fitting(r.graph, epoch, r.limits) {
			starts := wanted.Within(part)
			if len(starts) == 0 {
				continue
			}
			s := &stage{starts: starts[0].Hull(starts[len(starts)-1]), loaded: make(chan struct{})}
			s.frames = s.starts
			ahead := temporal.Interval{From: s.starts.From, To: min(s.starts.To+r.graph.Delta()+1, all.To)}
			if r.K > 1 && r.graph.MaxRuns(ahead) <= maxRuns(r.limits) { // a clique never needs a later run
				s.frames = ahead
			}
			s.runs = min(r.graph.MaxRuns(s.frames), maxRuns(r.limits))
			s.from, s.to = total, total+float64(s.runs+1)
			stages, total = append(stages, s), s.to
		}
	}
	for _, s := range stages {
		s.from, s.to = s.from/total, s.to/total
	}
	return stages
}

// plan has the workers load the epochs, as far ahead as memory allows, and search them.
func (r *sweepRun) plan(ctx context.Context) error {
	stages, room := r.stages(), semaphore.NewWeighted(maxRuns(r.limits))
	loading, edgesSoFar := 0, 0
	for i, s := range stages {
		for ; loading < min(len(stages), i+r.limits.Workers); loading++ {
			next := stages[loading]
			if loading == i && room.Acquire(ctx, next.runs) != nil {
				return context.Cause(ctx)
			}
			if loading > i && !room.TryAcquire(next.runs) {
				break
			}
			if !send(ctx, r.jobs, func(*worker) error { return r.loadStage(ctx, next) }) {
				return context.Cause(ctx)
			}
		}
		select {
		case <-s.loaded:
		case <-ctx.Done():
			return context.Cause(ctx)
		}
		if !r.cutTasks(ctx, s, &edgesSoFar) {
			return context.Cause(ctx)
		}
		s.epoch = nil
		end := &task{to: s.to, next: s.starts.To + 1, done: s.loaded, afterwards: func() { room.Release(s.runs) }}
		if !send(ctx, r.ordered, end) {
			return context.Cause(ctx)
		}
	}
	return nil
}

func (r *sweepRun) loadStage(ctx context.Context, s *stage) error {
	epoch, err := load(ctx, r.graph, s.frames, r.limits)
	if s.epoch = (&history{Epoch: epoch}); err == nil {
		close(s.loaded)
	}
	return err
}

func send[T any](ctx context.Context, to chan<- T, item T) bool {
	select {
	case to <- item:
		return true
	case <-ctx.Done():
		return false
	}
}

// cutTasks queues the starts of a stage. The first tasks of a sweep are small, so that results come early.
func (r *sweepRun) cutTasks(ctx context.Context, s *stage, edgesSoFar *int) bool {
	edges := s.epoch.Edges
	since := func(frame int64) int {
		return sort.Search(len(edges), func(i int) bool { return edges[i].From >= frame })
	}
	low, high := since(s.starts.From), since(s.starts.To+1)
	place := func(edge int) float64 { return s.from + (s.to-s.from)*float64(edge-low)/float64(high-low) }
	size := min((high-low)/(32*r.limits.Workers), 1024)
	heavy := func(first, end int) bool { return r.limits.Workers > 1 && end-first > 8*size }

	for _, starts := range r.Starts.Within(s.starts) {
		for first, stop := since(starts.From), since(starts.To+1); first < stop; {
			lastStart := edges[min(first+min(size, *edgesSoFar/8), stop-1)].From
			begin, end := since(lastStart), since(lastStart+1)
			if begin > first && heavy(begin, end) {
				end = begin
			}
			t := &task{epoch: s.epoch, first: first, end: end, from: place(first), to: place(end), next: edges[end-1].From + 1}
			t.shared = begin == first && heavy(begin, end)
			if !r.queue(ctx, t) {
				return false
			}
			first, *edgesSoFar = end, *edgesSoFar+end-first
		}
	}
	return true
}

func (r *sweepRun) queue(ctx context.Context, t *task) bool {
	parts := 1
	if t.shared {
		parts = r.limits.Workers
	}
	t.done = make(chan struct{})
	t.unfinished.Store(int32(parts))
	for part := 0; part < parts && r.sink != nil; part++ {
		t.results = append(t.results, spill.NewKeys(ctx, r.budget))
	}
	ok := send(ctx, r.ordered, t)
	for part := 0; part < parts && ok; part++ {
		ok = send(ctx, r.jobs, func(w *worker) error { return w.do(t, part) })
	}
	return ok
}
