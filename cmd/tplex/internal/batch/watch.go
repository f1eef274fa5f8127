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

	longestOutage  = 10 * time.Minute // how long Slurm may fail to answer, as when its controller restarts
	longestFileLag = time.Minute      // how long NFS may hide a file that another machine has made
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

// isUnderWay reports whether a task is queued, held or running. One that Slurm is only cleaning up after is not.
func (b *Batch) isUnderWay(t slurm.Task) bool {
	state := b.statuses[t].State
	return !state.Ended() && state != slurm.Completing
}

// NotQueued returns those of the parts that have no task under way.
func (b *Batch) NotQueued(parts []int) []int {
	tasks := b.tasks()
	return slices.DeleteFunc(slices.Clone(parts), func(part int) bool { return b.isUnderWay(tasks[part]) })
}

// QueuedMerge returns the latest merge job, if that is under way and not held.
func (b *Batch) QueuedMerge() (job slurm.Job, ok bool) {
	if len(b.record.Merges) == 0 {
		return job, false
	}
	job = b.record.Merges[len(b.record.Merges)-1]
	task := slurm.Task{Job: job}
	return job, b.isUnderWay(task) && !b.statuses[task].State.Held()
}

// activeArrays returns the numbers of the arrays that have a task under way.
func (b *Batch) activeArrays() (ids []string) {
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
	Done, Running, Queued, Held, Failed int
	Reason                              string // why one is queued

	unseen int // of the failed ones, those that Slurm calls a success though their file cannot be seen
}

// tally counts the parts, of which all but the missing ones were done before.
func (b *Batch) tally(missing []int) Tally {
	t, tasks := Tally{Done: b.Parts - len(missing)}, b.tasks()
	for _, part := range missing {
		switch status := b.statuses[tasks[part]]; {
		case status.State == slurm.Pending:
			t.Queued++
			t.Reason = status.Reason
		case status.State.Held():
			t.Held++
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
// If only held tasks are left, it returns the error of Held.
func (b *Batch) Wait(ctx context.Context, missing []int, show func(Tally)) error {
	began := time.Now()
	lastAnswered, lastBusy := began, began
	for {
		err := b.Update(ctx)
		if err != nil && time.Since(lastAnswered) > longestOutage {
			return err
		}
		if err == nil {
			lastAnswered = time.Now()
			t := b.tally(missing)
			if t.Held > 0 && t.Running+t.Queued == 0 {
				return b.Held(missing)
			}
			_, merging := b.QueuedMerge()
			if t.Running+t.Queued > 0 || merging {
				lastBusy = lastAnswered
			} else if t.unseen == 0 || time.Since(lastBusy) > longestFileLag || !exists(b.recordPath()) { // another command may have cleaned up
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
