package enumerate

import (
	"context"
	"errors"
	"sync"

	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
)

// execute carries out a plan. A scheduler cuts epochs into tasks, workers search those in any order,
// and the caller's goroutine collects them in order of start. The sink is nil for a count.
func execute(parent context.Context, p *plan, sink Sink) error {
	ctx, cancel := context.WithCancelCause(parent)
	defer cancel(nil)
	context.AfterFunc(ctx, func() { p.stopped.Store(true) })
	stopOn := func(err error) {
		if err != nil && !errors.Is(err, errRetired) {
			cancel(err)
		}
	}

	s := newScheduler(p)
	var group sync.WaitGroup
	group.Go(func() {
		stopOn(s.schedule(ctx))
		close(s.jobs)
		close(s.tasks)
	})
	for range p.limits.Workers {
		group.Go(func() { stopOn(newWorker(ctx, p).work(s.jobs)) })
	}
	if p.sweep.Blame != nil && p.graph.Frames().Len() > 1 {
		group.Go(func() { p.watch(ctx) })
	}

	var current *task
	defer func() { // also if the sink panics
		cancel(nil)
		group.Wait()
		for _, space := range s.spaces { // an unfinished epoch still has its files
			space.Close()
		}
		if current != nil {
			current.discard()
		}
		for t := range s.tasks {
			t.discard()
		}
	}()
	c := collector{plan: p, sink: sink}
	for current = range s.tasks {
		if err := c.collect(ctx, current); err != nil {
			return err
		}
		current.discard()
	}
	return context.Cause(ctx)
}

// A collector takes the tasks of a sweep in order, and passes on their plexes.
type collector struct {
	plan    *plan
	sink    Sink // nil if plexes are only counted
	members temporal.Arena[temporal.Rank]
}

func (c *collector) collect(ctx context.Context, t *task) error {
	if t.epoch != nil {
		c.plan.awaited.Store(t)
	}
	if err := c.await(ctx, t); err != nil {
		return err
	}
	if t.overflowed.Load() {
		return c.searchEagerly(ctx, t)
	}
	c.plan.awaited.Store(nil)
	if t.collected != nil {
		t.collected()
	}
	c.plan.counter.advance(t.progress.to)
	if c.sink == nil {
		return nil
	}
	if err := c.drain(t.sorters()...); err != nil {
		return err
	}
	return c.sink.Reached(t.next)
}

// drain gives the sink the plexes whose keys the sorters hold, in order.
func (c *collector) drain(sorters ...*spill.KeySorter) error {
	for key, err := range spill.SortedKeys(sorters...) {
		if err != nil {
			return err
		}
		if err := c.sink.Add(c.members.Plex(key)); err != nil {
			return err
		}
	}
	return nil
}
