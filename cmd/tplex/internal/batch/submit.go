package batch

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"sort"
	"strings"

	"github.com/tplexdb/tplex/cmd/tplex/internal/slurm"
	"github.com/tplexdb/tplex/internal/shell"
)

const partSuffix = ".part"

// logOf returns where a task writes.
func (b *Batch) logOf(t slurm.Task) string { return slurm.LogOf(b.Folder, t.String()) }

// MergeLog returns where a merge job writes.
func (b *Batch) MergeLog(job slurm.Job) string { return slurm.LogOf(b.Folder, job.ID) }

// A Request says what to submit.
type Request struct {
	Parts   []int    // ascending
	Search  []string // the command of a task, without --part and --output
	Merge   []string // if not nil, the command of a job that runs when all tasks have ended
	Options []string // the user's, for sbatch
	Warn    func(string)
}

// script returns a job that runs in the folder. Its own options outrank the user's.
func (b *Batch) script(r Request, name, command string, own ...string) slurm.Script {
	defaults := []string{
		"--job-name=" + name,
		"--requeue", "--open-mode=append", // a job may start again after a preemption or a node's failure, and keeps its log
		"--kill-on-invalid-dep=yes", // or else it would wait for ever, and so would we
	}
	return slurm.Script{Options: slices.Concat(defaults, r.Options, []string{"--chdir=" + b.Folder}, own), Command: command}
}

// arraysFor cuts the parts of a request into as few arrays as Slurm allows. It limits the highest
// index, hence the offsets, and the length of the list of indices, which scattered parts can pass.
func arraysFor(ctx context.Context, r Request) (arrays []array, err error) {
	limit, err := slurm.ArrayLimit(ctx, clustersIn(r.Options))
	if err != nil {
		return nil, err
	}
	for parts := r.Parts; len(parts) > 0; {
		offset := (parts[0] - 1) / limit * limit
		n := sort.Search(len(parts), func(last int) bool {
			return parts[last]-offset > limit || len(array{Offset: offset, Parts: parts[:last+1]}.indices()) > slurm.MaxRangesLength
		})
		arrays = append(arrays, array{Offset: offset, Parts: parts[:n]})
		parts = parts[n:]
	}
	return arrays, nil
}

// indices returns the value of --array.
func (a array) indices() string {
	indices := make([]int, len(a.Parts))
	for i, part := range a.Parts {
		indices[i] = part - a.Offset
	}
	return slurm.Ranges(indices)
}

func (b *Batch) arrayScript(r Request, a array) slurm.Script {
	part := "$SLURM_ARRAY_TASK_ID"
	if a.Offset > 0 {
		part = fmt.Sprintf("$((SLURM_ARRAY_TASK_ID + %d))", a.Offset)
	}
	// The path is absolute, since a node that cannot see the folder runs the job in /tmp.
	output := fmt.Sprintf(`%s"%s"%s`, shell.Quote(b.Folder+"/"), part, partSuffix)
	command := fmt.Sprintf(`%s --part "%s/%d" --output %s`, shell.Quote(r.Search...), part, b.Parts, output)
	return b.script(r, "tplex", command, "--array="+a.indices()).LoggedIn(b.Folder, slurm.ByTask)
}

// mergeScript waits for any end of the arrays. A job that waited for their success
// would never start after a failure, not even if the task is requeued, and so could not report it.
func (b *Batch) mergeScript(r Request, after []string) slurm.Script {
	var own []string
	if len(after) > 0 {
		own = append(own, "--dependency=afterany:"+strings.Join(after, ":"))
	}
	return b.script(r, "tplex-merge", shell.Quote(r.Merge...), own...).LoggedIn(b.Folder, slurm.ByJob)
}

// Scripts returns what Submit would submit. Names such as ARRAY1 stand for the numbers of jobs.
func (b *Batch) Scripts(ctx context.Context, r Request) (scripts []slurm.Script, err error) {
	arrays, err := arraysFor(ctx, r)
	if err != nil {
		return nil, err
	}
	after := b.activeArrays()
	for i, a := range arrays {
		scripts = append(scripts, b.arrayScript(r, a))
		after = append(after, fmt.Sprint("ARRAY", i+1))
	}
	if r.Merge != nil {
		scripts = append(scripts, b.mergeScript(r, after))
	}
	return scripts, nil
}

// Submit submits and records the jobs of a request. It returns the arrays, and the merge job if there is one.
// If it fails, some may have been submitted: see Cancel.
func (b *Batch) Submit(ctx context.Context, r Request) (arrays []slurm.Job, merge slurm.Job, err error) {
	wanted, err := arraysFor(ctx, r)
	if err != nil {
		return nil, merge, err
	}
	if err := os.MkdirAll(b.Folder, 0o700); err != nil { // the parts tell much of what the database holds
		return nil, merge, err
	}
	after := b.activeArrays()
	for _, a := range wanted {
		if a.Job, err = b.submit(ctx, b.arrayScript(r, a), r.Warn); err != nil {
			return nil, merge, err
		}
		arrays = append(arrays, a.Job)
		after = append(after, a.ID)
		b.record.Arrays = append(b.record.Arrays, a)
		if err := b.saveRecord(); err != nil {
			return nil, merge, err
		}
	}
	if r.Merge == nil {
		return arrays, merge, context.Cause(ctx)
	}
	if merge, err = b.submit(ctx, b.mergeScript(r, after), r.Warn); err != nil {
		return nil, merge, err
	}
	b.record.Merges = append(b.record.Merges, merge)
	return arrays, merge, errors.Join(b.saveRecord(), context.Cause(ctx))
}

func (b *Batch) submit(ctx context.Context, s slurm.Script, warn func(string)) (slurm.Job, error) {
	if err := context.Cause(ctx); err != nil {
		return slurm.Job{}, err
	}
	job, warning, err := slurm.Submit(s)
	if err != nil {
		return job, err
	}
	b.submitted = append(b.submitted, job)
	if warning != "" {
		warn(warning)
	}
	return job, nil
}

// Cancel cancels the jobs that this process has submitted, and returns them. Those of earlier commands go on.
func (b *Batch) Cancel() ([]slurm.Job, error) {
	var failures []error
	for _, job := range slices.Backward(b.submitted) { // or else a merge job would start
		failures = append(failures, job.Cancel())
	}
	_ = os.Remove(b.Folder) // only if it is empty, since nothing could be submitted
	return b.submitted, errors.Join(failures...)
}
