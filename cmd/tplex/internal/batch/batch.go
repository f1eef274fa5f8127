// Package batch runs the parts of one enumeration as Slurm jobs.
//
// All that lasts between two commands is in one folder: the part files, the logs, and a record of the jobs. The files
// say which parts are done, and Slurm only says whether it is worth waiting for the others. So a task may be killed,
// requeued or run twice, and the command that submitted it may die, without any harm.
package batch

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/tplexdb/tplex/cmd/tplex/internal/slurm"
	"github.com/tplexdb/tplex/internal/replace"
)

// A Batch is the folder of an enumeration in parts, and the jobs that have worked in it.
type Batch struct {
	Folder string
	Parts  int

	record    record
	statuses  map[slurm.Task]slurm.Status // as Slurm last told them
	submitted []slurm.Job                 // by this process
}

// A record is what a later command needs to know of the jobs. The latest come last.
type record struct {
	Arrays []array     `json:"arrays"`
	Merges []slurm.Job `json:"merges"`
}

// An array is a job with a task for each of some parts. A task's index is its part minus the offset.
type array struct {
	slurm.Job
	Offset int   `json:"offset"`
	Parts  []int `json:"parts"`
}

// Open reads the record in a folder, which has an absolute path and need not exist yet.
func Open(folder string, parts int) (*Batch, error) {
	b := &Batch{Folder: folder, Parts: parts, statuses: map[slurm.Task]slurm.Status{}}
	data, err := os.ReadFile(b.recordPath())
	if errors.Is(err, fs.ErrNotExist) {
		return b, nil
	}
	if err != nil {
		return nil, err
	}
	if err := json.Unmarshal(data, &b.record); err != nil {
		return nil, fmt.Errorf("%s is damaged; remove it when its jobs have ended: %w", b.recordPath(), err)
	}
	return b, nil
}

func (b *Batch) recordPath() string { return filepath.Join(b.Folder, "jobs.json") }

func (b *Batch) saveRecord() error {
	draft, err := replace.Create(b.recordPath())
	if err != nil {
		return err
	}
	defer draft.Discard()
	if err := json.NewEncoder(draft).Encode(b.record); err != nil {
		return err
	}
	return draft.Commit()
}

// Paths returns the file of each part, in order.
func (b *Batch) Paths() []string {
	paths := make([]string, b.Parts)
	for i := range paths {
		paths[i] = b.pathOf(i + 1)
	}
	return paths
}

func (b *Batch) pathOf(part int) string { return filepath.Join(b.Folder, fmt.Sprint(part, partSuffix)) }

// Remove removes the folder with all that is in it.
func (b *Batch) Remove() error { return os.RemoveAll(b.Folder) }

// tasks returns the latest task of each part that has had one.
func (b *Batch) tasks() map[int]slurm.Task {
	tasks := map[int]slurm.Task{}
	for _, a := range b.record.Arrays {
		for _, part := range a.Parts {
			tasks[part] = slurm.Task{Job: a.Job, Index: part - a.Offset}
		}
	}
	return tasks
}

func (b *Batch) jobs() []slurm.Job {
	jobs := slices.Clone(b.record.Merges)
	for _, a := range b.record.Arrays {
		jobs = append(jobs, a.Job)
	}
	return jobs
}
