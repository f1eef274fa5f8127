package batch

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/tplexdb/tplex/cmd/tplex/internal/slurm"
)

// Failure says what became of the task of each of some missing parts, and where its log is.
func (b *Batch) Failure(missing []int) error {
	const named = 20
	lines := []string{fmt.Sprintf("%d of %d parts did not finish:", len(missing), b.Parts)}
	tasks, quoted := b.tasks(), ""
	for _, part := range missing[:min(len(missing), named)] {
		name := fmt.Sprintf("part %d/%d", part, b.Parts)
		task, ok := tasks[part]
		if !ok {
			lines = append(lines, name+": its file is gone or damaged, or the contacts have changed")
			continue
		}
		log := b.logOf(task)
		if !exists(log) {
			lines = append(lines, fmt.Sprintf("%s: task %v %s; it has not written its log %s", name, task, b.fateOf(task), log))
			continue
		}
		lines = append(lines, fmt.Sprintf("%s: task %v %s; its log is %s", name, task, b.fateOf(task), log))
		if quoted == "" && b.statuses[task].State != slurm.Completed {
			quoted = log
		}
	}
	if len(missing) > named {
		lines = append(lines, "and the parts "+slurm.Ranges(missing[named:]))
	}
	if end := endOf(quoted); end != "" {
		lines = append(lines, quoted+" ends:", "  "+strings.ReplaceAll(end, "\n", "\n  "))
	}
	return errors.New(strings.Join(lines, "\n"))
}

func (b *Batch) fateOf(t slurm.Task) string {
	switch state := b.statuses[t].State; {
	case state == slurm.Completed:
		return "ended, but its file is gone or damaged, or the contacts have changed"
	case state.Ended():
		return state.Ending()
	}
	return "has not ended yet"
}

// endOf returns the last few lines of a log, or nothing if it cannot be read.
func endOf(path string) string {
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
