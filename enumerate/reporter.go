package enumerate

import (
	"github.com/tplexdb/tplex/enumerate/internal/neighbourhood"
	"github.com/tplexdb/tplex/internal/temporal"
)

// publishEvery is how many plexes a worker counts for itself before it adds them to the shared counter.
const publishEvery = 4096

// A reporter takes the plexes that one worker finds, and keeps that worker's criteria up to date.
type reporter struct {
	plan     *plan
	sample   *sample // that of the sweep
	start    int64
	criteria neighbourhood.Criteria
	beaten   bool // no plex from this start on can enter the Top

	task        *task
	subtask     *subtask
	flushBatch  func() error // if not nil, it empties the sorter after each batch
	key         []byte
	unpublished int64
	err         error
}

// begin directs the plexes that follow to a subtask.
func (r *reporter) begin(t *task, sub *subtask) {
	r.task, r.subtask, r.flushBatch, r.err = t, sub, nil, nil
	r.beaten = false
}

// moveTo sets the criteria for a start of the task.
func (r *reporter) moveTo(start int64) {
	r.start = start
	r.task.start.Store(start)
	r.criteria = r.plan.criteriaAt(start)
}

// followBound raises the criteria as far as the plexes of all workers allow.
func (r *reporter) followBound() {
	r.plan.topBound.raise(&r.criteria, r.start)
	r.beaten = r.criteria.MinSize > r.criteria.MaxSize || r.criteria.Through > r.plan.graph.Frames().To
}

// Report counts a plex, and keeps it for the sink.
func (r *reporter) Report(members []temporal.Rank, size int, end int64) {
	frames := temporal.Interval{From: r.start, To: end}
	if !r.plan.sweep.admits(frames, size) || r.Stopped() { // a stopped search may report what is not maximal
		return
	}
	if r.plan.topBound.rises() {
		if size < r.criteria.MinSize || end < r.criteria.Through {
			return
		}
		r.plan.topBound.add(frames, size)
		r.followBound()
	}
	if r.sample != nil {
		r.sample.add()
	}
	if sorter := r.subtask.sorter; sorter != nil {
		r.key = temporal.AppendKey(r.key[:0], temporal.Plex[temporal.Rank]{Interval: frames, Members: members})
		r.Fail(sorter.Add(r.key))
	}
	r.unpublished++
	if r.unpublished < publishEvery {
		return
	}
	r.publish()
	if r.flushBatch != nil && r.err == nil {
		r.Fail(r.flushBatch())
	}
}

// publish adds the worker's count to those of the task and the sweep, and checks both against their limits.
func (r *reporter) publish() {
	sweep := &r.plan.sweep
	inSweep, inTask := r.plan.counter.plexes.Add(r.unpublished), r.task.plexes.Add(r.unpublished)
	r.unpublished = 0
	if sweep.Eager && r.flushBatch == nil && inTask > r.plan.limits.Sizes.EagerPlexes {
		r.task.overflowed.Store(true)
		r.Fail(errOverflow)
	}
	if sweep.MaxPlexes > 0 && inSweep > sweep.MaxPlexes {
		r.Fail(tooManyAt{r.start})
	}
	r.plan.counter.advance(0)
}

// finish ends the subtask, and returns why it is incomplete, if it is.
func (r *reporter) finish() error {
	r.publish()
	r.subtask.searching.Lock()
	defer r.subtask.searching.Unlock()
	if r.err == nil && r.subtask.sorter != nil {
		r.Fail(r.subtask.sorter.Flush())
	}
	r.subtask.incomplete = r.Stopped()
	return r.err
}

// Fail keeps the first error. It ignores nil.
func (r *reporter) Fail(err error) {
	if r.err == nil {
		r.err = err
	}
}

// Stopped reports whether to give up. The kernels ask at every node, so a sample counts its steps here.
func (r *reporter) Stopped() bool {
	return r.err != nil || r.beaten || r.plan.stopped.Load() || r.sample != nil && r.sample.step()
}
