package enumerate

import (
	"context"
	"time"

	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A Saver is a Sink that can also keep a part of a start, since one start can be all the work, as in a static graph.
type Saver interface {
	Sink
	// HeadwayDue returns when it next wants such a part, if the start is not finished by then.
	HeadwayDue() time.Time
	// SaveHeadway calls add, which adds the plexes of some turns, and perhaps of a few more. The plexes of that start
	// that come afterwards are in an order of their own, and may repeat those of an earlier sweep.
	SaveHeadway(headway temporal.Headway, add func() error) error
}

// await waits until a task is done. Meanwhile it gives a Saver the parts of a heavy start.
func (c *collector) await(ctx context.Context, t *task) error {
	saver, ok := c.sink.(Saver)
	if !ok || t.agenda == nil {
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
		if taken := int(t.agenda.taken.Load()); taken > saved {
			saved = taken
			if err := c.saveHeadway(ctx, t, saver, taken); err != nil {
				return err
			}
		}
	}
}

// saveHeadway saves the turns that have been taken. Each of them has ended once its worker lets go of its stint.
func (c *collector) saveHeadway(ctx context.Context, t *task, saver Saver, taken int) error {
	var found []*spill.KeySorter
	isWhole := true
	for i := range t.stints {
		p := &t.stints[i]
		p.inTurn.Lock()
		found = append(found, p.sorter)
		p.sorter = spill.NewKeys(ctx, c.plan.budget)
		isWhole = isWhole && !p.cutShort
		p.inTurn.Unlock()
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
	headway := t.agenda.headway(min(taken, len(t.agenda.order)), t.next-1, t.history.Vertices)
	return saver.SaveHeadway(headway, func() error { return c.drain(found...) })
}
