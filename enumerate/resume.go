package enumerate

import (
	"context"
	"time"

	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A Saver is a Sink that can also take a checkpoint within a start, which can be all the work, as in a static graph.
type Saver interface {
	Sink
	// HeadwayDue returns when it wants the next checkpoint, if the start is not finished by then.
	HeadwayDue() time.Time
	// SaveHeadway calls add, which adds the plexes of the finished seeds, and perhaps of a few more. The later plexes of that
	// start are sorted only among themselves, and may repeat those of an earlier sweep.
	SaveHeadway(headway temporal.Headway, add func() error) error
}

// await waits until a task is done. Meanwhile it gives a Saver the checkpoints of a heavy start.
func (c *collector) await(ctx context.Context, t *task) error {
	saver, ok := c.sink.(Saver)
	if !ok || t.seedQueue == nil {
		_, err := receive(ctx, t.done)
		return err
	}
	for saved := 0; ; {
		select {
		case <-t.done:
			return nil
		case <-ctx.Done():
			return context.Cause(ctx)
		case <-time.After(max(time.Until(saver.HeadwayDue()), time.Millisecond)):
		}
		if started := int(t.seedQueue.started.Load()); started > saved {
			saved = started
			if err := c.saveHeadway(ctx, t, saver, started); err != nil {
				return err
			}
		}
	}
}

// saveHeadway saves the plexes of the seeds that have been started. Each is finished once its worker unlocks its subtask.
func (c *collector) saveHeadway(ctx context.Context, t *task, saver Saver, started int) error {
	var found []*spill.KeySorter
	isWhole := true
	for i := range t.subtasks {
		sub := &t.subtasks[i]
		sub.searching.Lock()
		found = append(found, sub.sorter)
		sub.sorter = spill.NewKeys(ctx, c.plan.budget)
		isWhole = isWhole && !sub.incomplete
		sub.searching.Unlock()
	}
	defer func() {
		for _, sorter := range found {
			sorter.Close()
		}
	}()
	if !isWhole { // the sweep is about to stop
		<-ctx.Done()
		return context.Cause(ctx)
	}
	headway := t.seedQueue.headway(min(started, len(t.seedQueue.order)), t.next-1, t.epoch.Vertices)
	return saver.SaveHeadway(headway, func() error { return c.drain(found...) })
}
