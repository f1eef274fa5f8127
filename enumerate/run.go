package enumerate

import (
	"context"
	"sync"
)

// run carries out a plan. A scheduler cuts epochs into tasks, workers search those in any order,
// and the caller's goroutine collects them in order of start. The sink is nil for a count.
func run(parent context.Context, p *plan, sink Sink) error {
	ctx, cancel := context.WithCancelCause(parent)
	defer cancel(nil)
	context.AfterFunc(ctx, func() { p.stopped.Store(true) })
	stopOn := func(err error) {
		if err != nil {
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

	var current *task
	defer func() { // also if the sink panics
		cancel(nil)
		group.Wait()
		s.closeSpaces()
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
