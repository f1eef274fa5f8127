package batch

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/tplexdb/tplex/cmd/tplex/internal/slurm"
)

// maxNamed is the most tasks that a message names.
const maxNamed = 20

// Held returns an error that names the held tasks of the missing parts, or nil if there are none.
func (b *Batch) Held(missing []int) error {
	var held []string
	tasks := b.tasks()
	for _, part := range missing {
		if state := b.statuses[tasks[part]].State; state.Held() && len(held) < maxNamed {
			held = append(held, fmt.Sprintf("task %v (%s)", tasks[part], state))
		}
	}
	if held == nil {
		return nil
	}
	return fmt.Errorf("nothing can be merged while Slurm holds %s: use scontrol release or scancel", strings.Join(held, ", "))
}

// Failure says what became of the task of each missing part, and where its log is.
func (b *Batch) Failure(missing []int) error {
	lines := []string{fmt.Sprintf("%d of %d parts did not finish:", len(missing), b.Parts)}
	tasks, quoted := b.tasks(), ""
	for _, part := range missing[:min(len(missing), maxNamed)] {
		name := fmt.Sprintf("part %d/%d", part, b.Parts)
		task, ok := tasks[part]
		if !ok {
			lines = append(lines, name+": its file is gone or damaged, or the contacts have changed")
			continue
		}
		log := b.logOf(task)
		if !exists(log) {
			lines = append(lines, fmt.Sprintf("%s: task %v %s; it has not written its log %s", name, task, b.outcomeOf(task), log))
			continue
		}
		lines = append(lines, fmt.Sprintf("%s: task %v %s; its log is %s", name, task, b.outcomeOf(task), log))
		if quoted == "" && b.statuses[task].State != slurm.Completed {
			quoted = log
		}
	}
	if len(missing) > maxNamed {
		lines = append(lines, "and the parts "+slurm.Ranges(missing[maxNamed:]))
	}
	if end := tailOf(quoted); end != "" {
		lines = append(lines, quoted+" ends:", "  "+strings.ReplaceAll(end, "\n", "\n  "))
	}
	return errors.New(strings.Join(lines, "\n"))
}

func (b *Batch) outcomeOf(t slurm.Task) string {
	switch state := b.statuses[t].State; {
	case state == slurm.Completed:
		return "ended, but its file is gone or damaged, or the contacts have changed"
	case state.Held():
		return "is held"
	case state.Ended():
		return state.Ending()
	}
	return "has not ended yet"
}

// tailOf returns the last few lines of a log, or nothing if it cannot be read.
func tailOf(path string) string {
	const lines, bytes = 3, 2048
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer func() { _ = file.Close() }()
	_, _ = file.Seek(-bytes, io.SeekEnd) // a shorter file is read from its start
	text, _ := io.ReadAll(io.LimitReader(file, bytes))
	all := strings.Split(strings.TrimSpace(string(text)), "\n")
	return strings.Join(all[max(len(all)-lines, 0):], "\n")
}
