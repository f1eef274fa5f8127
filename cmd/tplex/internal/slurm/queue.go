package slurm

import (
	"context"
	"os"
	"slices"
	"strconv"
	"strings"
)

// A Task is one element of a job array. A job that is no array has only the task 0.
type Task struct {
	Job
	Index int
}

// String returns Slurm's name for the task of an array.
func (t Task) String() string { return t.ID + "_" + strconv.Itoa(t.Index) }

// A State is what squeue says of a task. It is empty if Slurm does not know the task: it
// forgets one some minutes after its end, and at once if it is cancelled before its start.
type State string

// The states that callers tell apart.
const (
	Pending    State = "PENDING"
	Running    State = "RUNNING"
	Completing State = "COMPLETING" // it has been stopped, and may yet be requeued
	Completed  State = "COMPLETED"
)

// endings are the states that no other follows, in words.
// REVOKED is none of them: it also means that another cluster of a federation runs the job.
var endings = map[State]string{
	"":              "was cancelled, or ended so long ago that Slurm has forgotten how",
	Completed:       "ended",
	"FAILED":        "failed",
	"CANCELLED":     "was cancelled",
	"TIMEOUT":       "ran out of time",
	"DEADLINE":      "missed its deadline",
	"OUT_OF_MEMORY": "ran out of memory",
	"NODE_FAIL":     "lost its node",
	"BOOT_FAIL":     "could not be launched",
	"PREEMPTED":     "was preempted",
}

// Ended reports whether the task will not run again.
func (s State) Ended() bool { return endings[s] != "" }

// Held reports whether Slurm has put the task aside, so that it runs only if somebody releases it.
func (s State) Held() bool { return s == "REQUEUE_HOLD" || s == "SPECIAL_EXIT" || s == "RESV_DEL_HOLD" }

// Ending says how a task has ended, as in "ran out of time".
func (s State) Ending() string { return endings[s] }

// A Status is the state of a task, and if that is Pending, Slurm's reason.
type Status struct {
	State  State
	Reason string
}

// Queue returns the status of the user's tasks that Slurm knows, on the clusters of some jobs.
func Queue(ctx context.Context, jobs []Job) (map[Task]Status, error) {
	statuses := map[Task]Status{}
	var asked []string
	for _, job := range jobs {
		if slices.Contains(asked, job.Cluster) {
			continue
		}
		asked = append(asked, job.Cluster)
		// It asks by user, since squeue fails if it is asked for one job that has been forgotten.
		args := onCluster(job.Cluster, "--user="+strconv.Itoa(os.Getuid()), "--all", "--states=all", "--array", "--noheader", "--format=%F|%K|%T|%r")
		out, _, err := run(ctx, "", "squeue", args...)
		if err != nil {
			return nil, err
		}
		readQueue(out, job.Cluster, statuses)
	}
	return statuses, nil
}

func readQueue(text, cluster string, into map[Task]Status) {
	for line := range strings.Lines(text) {
		fields := strings.SplitN(strings.TrimSpace(line), "|", 4)
		if len(fields) < 4 { // such as the name of the cluster
			continue
		}
		index, _ := strconv.Atoi(fields[1]) // outside of an array it is "N/A"
		into[Task{Job{fields[0], cluster}, index}] = Status{State(fields[2]), fields[3]}
	}
}
