package batch

import (
	"context"
	"errors"
	"io/fs"
	"maps"
	"os"
	"slices"
	"time"

	"github.com/tplexdb/tplex/cmd/tplex/internal/slurm"
)

const (
	// Slurm's manual asks not to call squeue more than needed. So the pause is a tenth of the time so far, within these.
	shortestPause = 500 * time.Millisecond
	longestPause  = 30 * time.Second

	outage   = 10 * time.Minute // for which Slurm may fail to answer, as when its controller restarts
	fileLags = time.Minute      // for which NFS may hide a file that another machine has made
)

// Update asks Slurm about the jobs.
func (b *Batch) Update(ctx context.Context) error {
	statuses, err := slurm.Queue(ctx, b.jobs())
	if err != nil {
		return err
	}
	// Slurm forgets how a task has ended, and so that is kept.
	maps.DeleteFunc(b.statuses, func(_ slurm.Task, s slurm.Status) bool { return !s.State.Ended() })
	maps.Copy(b.statuses, statuses)
	return nil
}

// isUnderWay reports whether a task is queued or at work. One that is only being cleared away is not.
func (b *Batch) isUnderWay(t slurm.Task) bool {
	state := b.statuses[t].State
	return !state.Ended() && state != slurm.Completing
}

// Unattended returns those of some parts that no task is under way for.
func (b *Batch) Unattended(parts []int) []int {
	tasks := b.tasks()
	return slices.DeleteFunc(slices.Clone(parts), func(part int) bool { return b.isUnderWay(tasks[part]) })
}

// QueuedMerge returns the latest merge job, if that is under way.
func (b *Batch) QueuedMerge() (job slurm.Job, ok bool) {
	if len(b.record.Merges) == 0 {
		return job, false
	}
	job = b.record.Merges[len(b.record.Merges)-1]
	return job, b.isUnderWay(slurm.Task{Job: job})
}

// busyArrays returns the numbers of the arrays that have a task under way.
func (b *Batch) busyArrays() (ids []string) {
	for _, t := range b.tasks() {
		if b.isUnderWay(t) {
			ids = append(ids, t.ID)
		}
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}

// A Tally counts the parts of a batch by what their tasks do.
type Tally struct {
	Done, Running, Queued, Failed int
	Reason                        string // why one is queued

	unseen int // of the failed ones, those that Slurm calls a success
}

// tally counts the parts, of which all but the missing ones were done before.
func (b *Batch) tally(missing []int) Tally {
	t, tasks := Tally{Done: b.Parts - len(missing)}, b.tasks()
	for _, part := range missing {
		switch status := b.statuses[tasks[part]]; {
		case status.State == slurm.Pending:
			t.Queued++
			t.Reason = status.Reason
		case !status.State.Ended():
			t.Running++
		case exists(b.pathOf(part)):
			t.Done++
		case status.State == slurm.Completed:
			t.Failed++
			t.unseen++
		default:
			t.Failed++
		}
	}
	return t
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return !errors.Is(err, fs.ErrNotExist)
}

// Wait returns when the tasks of the missing parts have ended, in whatever way, and any merge job too.
func (b *Batch) Wait(ctx context.Context, missing []int, show func(Tally)) error {
	began := time.Now()
	answered, busy := began, began // when that was last so
	for {
		err := b.Update(ctx)
		if err != nil && time.Since(answered) > outage {
			return err
		}
		if err == nil {
			answered = time.Now()
			t := b.tally(missing)
			_, merging := b.QueuedMerge()
			if t.Running+t.Queued > 0 || merging {
				busy = answered
			} else if t.unseen == 0 || time.Since(busy) > fileLags || !exists(b.recordPath()) { // another command may have cleaned up
				return nil
			}
			show(t)
		}
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case <-time.After(min(max(time.Since(began)/10, shortestPause), longestPause)):
		}
	}
}
