package cover

import (
	"cmp"
	"context"

	"github.com/tplexdb/tplex/internal/parallel"
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A Sink takes the plexes of a cover, in no order, and some of them twice.
type Sink interface {
	Add(temporal.Plex[temporal.Rank]) error
	// Flush says that no plex to come shares a tick with one that was added.
	Flush() error
}

// A sweep covers blocks side by side, and hands their plexes on in the order of the blocks.
type sweep struct {
	*Search
	ctx      context.Context
	cancel   context.CancelFunc
	buffer   *runBuffer
	extender *extender
	cover    func(*block) ([]plex, error)
	jobs     *parallel.Line
	workers  chan struct{} // holds a token for each job that is running
}

// blocksPerWorker are loaded ahead, so that the workers go on while one of them is held up by a crowd.
const blocksPerWorker = 8

func (s *Search) newSweep(ctx context.Context) *sweep {
	ctx, cancel := context.WithCancel(ctx)
	w := &sweep{Search: s, ctx: ctx, cancel: cancel, buffer: newRunBuffer(ctx, s), extender: &extender{Search: s, ctx: ctx}}
	w.cover = func(b *block) ([]plex, error) { return b.coverEveryone(w.extender) }
	w.workers = make(chan struct{}, s.Limits.Workers)
	w.jobs = parallel.NewLine(1)
	if s.Limits.Workers > 1 {
		w.jobs = parallel.NewLine(blocksPerWorker / 2 * s.Limits.Workers)
	}
	return w
}

func (w *sweep) close() {
	w.cancel()
	w.jobs.Close()
	w.buffer.close()
}

// All gives the cover of the whole graph to sink.
func (s *Search) All(ctx context.Context, sink Sink) error {
	w := s.newSweep(ctx)
	defer w.close()
	all := s.Graph.Frames()
	lastTick := all.From - 1
	use := func(p plex) error {
		lastTick = max(lastTick, s.ticksOf(p.Interval).To)
		return sink.Add(p)
	}
	if err := w.coverLifetime(use); err != nil {
		return err
	}
	_, err := w.start(all, use, func(block interval) error {
		s.report(interval{From: all.From, To: block.To}.Len(), all.Len())
		if lastTick >= block.To {
			return nil
		}
		return sink.Flush() // a plex that held the tick block.To would have been covered by now
	})
	if err != nil {
		return err
	}
	if err := w.jobs.Finish(); err != nil {
		return err
	}
	return sink.Flush()
}

func (s *Search) report(done, all int64) {
	if s.Progress != nil {
		s.Progress(float64(done) / float64(all))
	}
}

// start sets the blocks that hold some frames going, and returns all their frames.
// As each is done, its plexes go to use, and then done is called.
func (w *sweep) start(frames interval, use func(plex) error, done func(block interval) error) (interval, error) {
	started := frames
	for frame, earliest := frames.From, int64(-temporal.Never); frame <= frames.To; earliest = frame {
		block, err := w.buffer.blockAt(frame, earliest)
		if err != nil {
			return started, err
		}
		if err := w.startBlock(block, use, done); err != nil {
			return started, err
		}
		started = started.Hull(block)
		frame = block.To + 1
	}
	return started, nil
}

func (w *sweep) startBlock(block interval, use func(plex) error, done func(block interval) error) error {
	workers := int64(w.Limits.Workers)
	edges := spill.NewSpace(w.Limits.GraphBytes()/4/blocksPerWorker/workers, w.Limits.TempDir)
	margin := temporal.SaturatedProduct(marginCells, w.Graph.Delta()+1)
	epoch, err := w.buffer.epochOf(w.widen(block, margin), edges)
	if err != nil {
		edges.Close()
		return err
	}
	return w.jobs.Go(func() func() error {
		defer edges.Close()
		plexes, err := w.coverBlock(block, epoch)
		return func() error {
			for i := 0; err == nil && i < len(plexes); i++ {
				err = use(plexes[i])
			}
			if err == nil {
				err = done(block)
			}
			if err != nil {
				w.cancel() // or the Line would wait for the other blocks to be finished
			}
			return err
		}
	})
}

// coverBlock waits for a worker to be free, and does the work of a block.
func (w *sweep) coverBlock(frames interval, epoch *temporal.Epoch) ([]plex, error) {
	w.workers <- struct{}{}
	defer func() { <-w.workers }()
	space := spill.NewSpace(w.Limits.GraphBytes()/2/int64(w.Limits.Workers), w.Limits.TempDir)
	defer space.Close()
	b, err := w.newBlock(w.ctx, frames, epoch, space)
	if err != nil {
		return nil, err
	}
	plexes, err := w.cover(b)
	return plexes, cmp.Or(context.Cause(w.ctx), err)
}
