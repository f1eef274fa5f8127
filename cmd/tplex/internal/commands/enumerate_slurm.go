package commands

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/tplexdb/tplex/cmd/tplex/internal/app"
	"github.com/tplexdb/tplex/cmd/tplex/internal/batch"
	"github.com/tplexdb/tplex/cmd/tplex/internal/console"
	"github.com/tplexdb/tplex/cmd/tplex/internal/failure"
	"github.com/tplexdb/tplex/cmd/tplex/internal/flags"
	"github.com/tplexdb/tplex/cmd/tplex/internal/results"
	"github.com/tplexdb/tplex/cmd/tplex/internal/slurm"
	"github.com/tplexdb/tplex/db"
)

// clusterFlags are those of an enumeration that runs as Slurm jobs.
type clusterFlags struct {
	parts          int // 0 unless --slurm was given
	sbatch         []string
	detach, dryRun bool
	collect        bool // this is the merge job of --detach
}

func (f *clusterFlags) add(c *cobra.Command) {
	set := c.Flags()
	set.Var(flags.AtLeast(&f.parts, 1), "slurm", "search in `N` parts as a Slurm job array, and merge them")
	set.StringArrayVar(&f.sbatch, "sbatch", nil, "pass the option `ARG` to sbatch, such as --time=2:00:00; may be repeated")
	set.BoolVar(&f.detach, "detach", false, "return once the jobs are submitted, and leave the merge to a dependent job")
	set.BoolVar(&f.dryRun, "dry-run", false, "print the script for sbatch, and submit nothing")
	set.BoolVar(&f.collect, "collect", false, "submit nothing, and merge the parts of earlier jobs or say which failed")
}

// clusterWait is the default of --wait on a cluster, where giving up costs a new place in the queue.
const clusterWait = 10 * time.Minute

// A slurmSearch is an enumeration on Slurm, as one call of the command sees it: earlier calls may have begun it.
// It has the database open only for moments, since a task cannot read it while anybody may write.
type slurmSearch struct {
	*app.App
	clusterFlags
	database string // as the user gave it

	asked  db.Params // plan.Params may have lower minimums
	plan   db.PartPlan
	closed app.Session // no longer open; it only turns parameters into flags
	batch  *batch.Batch
}

func enumerateOnSlurm(ctx context.Context, a *app.App, path string, f clusterFlags) error {
	if err := batch.CheckOptions(f.sbatch); err != nil {
		return failure.Usage("--sbatch: %v", err)
	}
	if f.parts > db.MaxParts {
		return failure.Usage("--slurm: the number of parts must be from 1 to %d", db.MaxParts)
	}
	r := &slurmSearch{App: a, clusterFlags: f, database: path}
	if f.collect {
		a.FitAllocation()
	}
	if err := a.With(ctx, path, app.ToRead, func(s app.Session) error { return r.begin(ctx, s) }); err != nil {
		return err
	}
	if r.plan.Stored != nil {
		return r.finishStored()
	}
	if err := r.askSlurm(ctx); err != nil {
		return err
	}
	if f.collect {
		return r.finish(ctx)
	}
	request, err := r.request()
	if err != nil {
		return err
	}
	if f.dryRun {
		return r.printScripts(ctx, request)
	}
	if err := r.submit(ctx, request); err != nil {
		return r.cancel(err)
	}
	if f.detach {
		return r.batch.Held(r.plan.Missing)
	}
	if err := r.await(ctx); err != nil {
		return err
	}
	return r.finish(ctx)
}

// begin finds the folder of the enumeration, and what is left to do in it.
func (r *slurmSearch) begin(ctx context.Context, s app.Session) (err error) {
	if r.asked, err = r.Params(s, app.Algorithm{}); err != nil {
		return err
	}
	path, err := realPath(r.database)
	if err != nil {
		return err
	}
	if r.batch, err = batch.Open(path+"."+folderName(r.asked, r.parts), r.parts); err != nil {
		return err
	}
	return r.replan(ctx, s)
}

func (r *slurmSearch) replan(ctx context.Context, s app.Session) (err error) {
	r.closed = s
	r.plan, err = s.PlanParts(ctx, r.asked, r.batch.Paths())
	return err
}

// realPath returns the one path of a file that all its links and all working directories lead to.
func realPath(path string) (string, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return "", err
	}
	return filepath.EvalSymlinks(path)
}

// folderName tells enumerations apart, so that several can run on one database.
func folderName(p db.Params, parts int) string {
	name := fmt.Sprintf("%dparts-delta%d-k%d-size%d", parts, p.Delta, p.K, cmp.Or(p.MinSize, db.DefaultMinSize(p.K)))
	if p.MinDuration > 0 {
		name += fmt.Sprint("-duration", p.MinDuration)
	}
	if p.Pad {
		name += "-pad"
	}
	return name
}

// askSlurm finds out what the jobs of earlier commands are doing.
func (r *slurmSearch) askSlurm(ctx context.Context) error {
	err := slurm.Check()
	if err == nil {
		err = r.batch.Update(ctx)
	}
	if r.dryRun || r.collect { // these work without Slurm
		return nil
	}
	return err
}

func (r *slurmSearch) request() (batch.Request, error) {
	request := batch.Request{Parts: r.batch.NotQueued(r.plan.Missing), Options: r.sbatch, Warn: r.Warn}
	if strings.ContainsAny(r.batch.Folder, "\r\n") {
		return request, errors.New("a script for Slurm cannot name a path with a line break: move the database")
	}
	command, err := r.jobCommand()
	if err != nil {
		return request, err
	}
	request.Search = slices.Concat(command, r.searchFlags(r.plan.Params))
	if _, queued := r.batch.QueuedMerge(); r.detach && (!queued || len(request.Parts) > 0) {
		request.Merge = slices.Concat(command, r.searchFlags(r.asked), []string{"--slurm", strconv.Itoa(r.parts), "--collect"})
	}
	return request, nil
}

// jobCommand returns what the commands of all jobs begin with. Their CPUs and memory come from Slurm.
func (r *slurmSearch) jobCommand() ([]string, error) {
	program, err := os.Executable()
	if err != nil {
		return nil, err
	}
	path, err := realPath(r.database)
	if err != nil {
		return nil, err
	}
	command := []string{program, "enumerate", path, "--wait", r.lockWait().String()}
	if r.MaxPlexes > 0 {
		command = append(command, "--max-plexes", strconv.FormatInt(r.MaxPlexes, 10))
	}
	if r.TempDir == "" {
		return command, nil
	}
	tempDir, err := filepath.Abs(r.TempDir)
	return append(command, "--temp-dir", tempDir), err
}

func (r *slurmSearch) lockWait() time.Duration {
	if r.Question.Has("wait") {
		return r.Wait
	}
	return clusterWait
}

func (r *slurmSearch) searchFlags(p db.Params) []string {
	return strings.Fields(r.closed.SearchFlags(p))
}

func (r *slurmSearch) printScripts(ctx context.Context, request batch.Request) error {
	scripts, err := r.batch.Scripts(ctx, request)
	if err != nil {
		return err
	}
	var texts []string
	for _, script := range scripts {
		texts = append(texts, script.String())
	}
	r.Say("nothing was submitted; %d of %s would be, to work in %s", len(request.Parts), console.Counted(int64(r.parts), "part"), r.batch.Folder)
	return new(results.Destination).WriteText(r.App, strings.Join(texts, "\n"))
}

// finish merges the parts and cleans up, or else says which are missing.
func (r *slurmSearch) finish(ctx context.Context) error {
	// The plan is made anew: the contacts may have changed, or another command may have merged the parts.
	if err := r.whenFree(ctx, app.ToRead, func(s app.Session) error { return r.replan(ctx, s) }); err != nil {
		return r.partsAreKept(err)
	}
	if r.plan.Stored != nil {
		return r.finishStored()
	}
	if len(r.plan.Missing) > 0 {
		return failure.Advise(r.batch.Failure(r.plan.Missing), "Run the same command again to search only the missing parts, if need be with more --sbatch=--time or --sbatch=--mem.")
	}
	if err := r.whenFree(ctx, app.ToWrite, func(s app.Session) error { return r.mergeOnce(ctx, s) }); err != nil {
		return r.partsAreKept(err)
	}
	r.cleanUp()
	return nil
}

// mergeOnce merges the parts, unless another command that waited for the same jobs has just done so and removed them.
func (r *slurmSearch) mergeOnce(ctx context.Context, s app.Session) error {
	err := merge(ctx, r.App, s, r.batch.Paths())
	if errors.Is(err, db.ErrBadParts) && r.replan(ctx, s) == nil && r.plan.Stored != nil {
		return r.finishStored()
	}
	return err
}

func (r *slurmSearch) partsAreKept(err error) error {
	return failure.Advise(err, "The parts are kept in %s. Run the same command again to merge them.", r.batch.Folder)
}

func (r *slurmSearch) finishStored() error {
	r.SayStored(r.closed, db.Refreshed{ResultSet: *r.plan.Stored})
	if !r.dryRun {
		r.cleanUp()
	}
	return nil
}

func (r *slurmSearch) cleanUp() {
	if err := r.batch.Remove(); err != nil {
		r.Warn(fmt.Sprintf("%s is no longer needed, but could not be removed: %v", r.batch.Folder, err))
	}
}

// whenFree opens the database as with does, but waits long for a database that is in use, and can be interrupted meanwhile.
func (r *slurmSearch) whenFree(ctx context.Context, o db.Options, work func(app.Session) error) error {
	deadline := time.Now().Add(r.lockWait())
	for try := 0; ; try++ {
		err := r.With(ctx, r.database, o, work)
		if !errors.Is(err, db.ErrLocked) || time.Now().After(deadline) {
			return err
		}
		if err := context.Cause(ctx); err != nil {
			return err
		}
		if try == 0 {
			r.Say("waiting for another process to release %s", r.database)
		}
	}
}
