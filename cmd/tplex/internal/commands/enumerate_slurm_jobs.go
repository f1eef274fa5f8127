package commands

import (
	"context"
	"fmt"
	"os"
	"strings"

	"github.com/tplexdb/tplex/cmd/tplex/internal/batch"
	"github.com/tplexdb/tplex/cmd/tplex/internal/console"
	"github.com/tplexdb/tplex/cmd/tplex/internal/failure"
	"github.com/tplexdb/tplex/cmd/tplex/internal/slurm"
	"github.com/tplexdb/tplex/db"
)

// submit submits a request, and says what is done and what is under way.
func (r *slurmSearch) submit(ctx context.Context, request batch.Request) error {
	if done := r.parts - len(r.plan.Missing); done > 0 {
		r.Say("%d of %s done earlier", done, console.Counted(int64(r.parts), "part"))
	}
	if queued := len(r.plan.Missing) - len(request.Parts); queued > 0 {
		r.Say("%s still in the jobs of an earlier command", console.Counted(int64(queued), "part"))
	}
	arrays, merge, err := r.batch.Submit(ctx, request)
	if err != nil {
		return err
	}
	if len(arrays) > 0 {
		r.Say("submitted %s as %s, to work in %s", namedParts(request.Parts), namedJobs(arrays), r.batch.Folder)
	}
	if request.Merge == nil {
		merge, _ = r.batch.QueuedMerge()
	}
	if r.detach {
		r.Say("job %s will merge the parts, or else say why not in %s", merge.ID, r.batch.MergeLog(merge))
	}
	return nil
}

func namedParts(parts []int) string {
	if len(parts) == 1 {
		return "part " + slurm.Ranges(parts)
	}
	return "parts " + slurm.Ranges(parts)
}

func namedJobs(jobs []slurm.Job) string {
	var ids []string
	for _, job := range jobs {
		ids = append(ids, job.ID)
	}
	if len(ids) == 1 {
		return "job " + ids[0]
	}
	return "jobs " + strings.Join(ids, " ")
}

// cancel takes back what this command has submitted, after a failure or an interruption.
func (r *slurmSearch) cancel(cause error) error {
	jobs, err := r.batch.Cancel()
	switch {
	case err != nil:
		return failure.Advise(cause, "%v\nUse scancel to end %s.", err, namedJobs(jobs))
	case len(jobs) > 0:
		return failure.Advise(cause, "Cancelled %s. Run the same command again to search only the missing parts.", namedJobs(jobs))
	case len(r.batch.NotQueued(r.plan.Missing)) < len(r.plan.Missing):
		return failure.Advise(cause, "The jobs of an earlier command go on.")
	}
	return cause
}

// await shows the progress of the jobs until they have ended.
func (r *slurmSearch) await(ctx context.Context) error {
	file, isFile := r.Stderr.(*os.File)
	hasBar := isFile && console.TerminalWidth(file) > 0
	var shown batch.Tally
	err := r.batch.Wait(ctx, r.plan.Missing, func(t batch.Tally) {
		switch {
		case hasBar:
			r.Report(db.Progress{Stage: r.describe(t), Share: float64(t.Done) / float64(r.parts)})
		case t != shown:
			r.Say("%s", r.describe(t))
		}
		shown = t
	})
	if ctx.Err() != nil {
		return r.cancel(context.Cause(ctx))
	}
	return failure.Advise(err, "The jobs go on. Run the same command again to wait for them.")
}

func (r *slurmSearch) describe(t batch.Tally) string {
	words := fmt.Sprintf("%d of %s done", t.Done, console.Counted(int64(r.parts), "part"))
	if t.Failed > 0 {
		words += fmt.Sprintf(", %d failed", t.Failed)
	}
	if t.Held > 0 {
		words += fmt.Sprintf(", %d held", t.Held)
	}
	if t.Running > 0 {
		words += fmt.Sprintf(", %d running", t.Running)
	}
	if t.Queued > 0 {
		words += fmt.Sprintf(", %d queued", t.Queued)
	}
	if t.Queued > 0 && t.Reason != "None" {
		words += " (" + t.Reason + ")"
	}
	return words
}
