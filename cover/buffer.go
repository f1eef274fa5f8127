package cover

import (
	"context"
	"slices"
	"sort"

	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A runBuffer holds the runs of a range of frames that slides forward, so that each epoch is read once.
// It hides where the epochs end, which depends on the order of ingest. It must be closed.
type runBuffer struct {
	*Search
	ctx    context.Context
	epochs []interval
	space  *spill.Space

	frames interval        // every run that reaches into them is there
	runs   []temporal.Edge // in order of first frame, with ranks for their ends
	locals []vertex        // by rank: scratch for epochOf, otherwise 0
}

func newRunBuffer(ctx context.Context, s *Search) *runBuffer {
	return &runBuffer{
		Search: s, ctx: ctx, epochs: s.Graph.Epochs(), space: spill.NewSpace(s.Limits.GraphBytes()/4, s.Limits.TempDir),
		frames: interval{From: temporal.Never, To: -temporal.Never}, locals: make([]vertex, s.Graph.Vertices()),
	}
}

func (b *runBuffer) close() { b.space.Close() }

// read makes the buffer hold the runs of some frames.
func (b *runBuffer) read(frames interval) error {
	if frames.From < b.frames.From || frames.From > b.frames.To+1 {
		b.frames = interval{From: frames.From, To: frames.From - 1}
		b.runs = b.runs[:0]
	}
	for b.frames.To < frames.To {
		if err := b.readNextEpoch(); err != nil {
			return err
		}
	}
	return nil
}

func (b *runBuffer) readNextEpoch() error {
	const bytesPerRun = 100 // while an epoch is loaded in memory
	next := b.epochs[sort.Search(len(b.epochs), func(i int) bool { return b.epochs[i].To > b.frames.To })]
	next.From = b.frames.To + 1
	bytes := b.Limits.GraphBytes() / 4
	space := spill.NewSpace(bytes, b.Limits.TempDir)
	defer space.Close()
	epoch, err := b.Graph.Load(b.ctx, next, max(bytes/bytesPerRun, 1), space)
	if err != nil {
		return err
	}
	unseen := epoch.Edges
	if !b.frames.Empty() {
		unseen = unseen[startingBefore(unseen, next.From):]
	}
	if b.runs, err = spill.Grow(b.space, b.runs, len(unseen)); err != nil {
		return err
	}
	for _, run := range unseen {
		run.U, run.V = vertex(epoch.Vertices[run.U]), vertex(epoch.Vertices[run.V])
		b.runs = append(b.runs, run)
	}
	b.frames.To = next.To
	return nil
}

// startingBefore returns how many of some runs, which are in order of first frame, start before a frame.
func startingBefore(runs []temporal.Edge, frame int64) int {
	return sort.Search(len(runs), func(i int) bool { return runs[i].From >= frame })
}

// forgetBefore drops the runs that end before a frame, which the buffer must hold.
func (b *runBuffer) forgetBefore(frame int64) {
	b.runs = slices.DeleteFunc(b.runs, func(run temporal.Edge) bool { return run.To < frame })
	b.frames.From = frame
}

// spanning returns the number of runs that start before some frames and last throughout them.
func (b *runBuffer) spanning(frames interval) (n int) {
	for _, run := range b.runs[:startingBefore(b.runs, frames.From)] {
		if run.To >= frames.To {
			n++
		}
	}
	return n
}

// starting returns the number of runs that start in some frames, as far as they have been read.
func (b *runBuffer) starting(frames interval) int {
	return startingBefore(b.runs, frames.To+1) - startingBefore(b.runs, frames.From)
}

// epochOf copies the runs of some frames to a Space, cut to those frames, and forgets the earlier ones.
func (b *runBuffer) epochOf(frames interval, space *spill.Space) (*temporal.Epoch, error) {
	if err := b.read(frames); err != nil {
		return nil, err
	}
	b.forgetBefore(frames.From)
	runs := b.runs[:startingBefore(b.runs, frames.To+1)]
	edges, err := spill.Make[temporal.Edge](space, len(runs))
	if err != nil {
		return nil, err
	}
	epoch := &temporal.Epoch{Frames: frames, Edges: edges}
	localOf := func(rank vertex) vertex {
		if b.locals[rank] == 0 {
			epoch.Vertices = append(epoch.Vertices, temporal.Rank(rank))
			b.locals[rank] = vertex(len(epoch.Vertices))
		}
		return b.locals[rank] - 1
	}
	for i, run := range runs {
		edges[i] = temporal.Edge{Interval: run.Within(frames), U: localOf(run.U), V: localOf(run.V)}
	}
	for _, rank := range epoch.Vertices {
		b.locals[rank] = 0
	}
	return epoch, nil
}
