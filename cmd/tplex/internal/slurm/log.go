package slurm

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tplexdb/tplex/internal/shell"
)

// A LogName stands for the number that a job or a task will get, as a pattern of Slurm and as variables of the shell.
type LogName struct{ forSlurm, forShell string }

// The names that logs get.
var (
	ByJob  = LogName{"%j", "${SLURM_JOB_ID}"}
	ByTask = LogName{"%A_%a", "${SLURM_ARRAY_JOB_ID}_${SLURM_ARRAY_TASK_ID}"}
)

// LogOf returns the log in a folder of the job or the task with the given name.
func LogOf(folder, name string) string { return filepath.Join(folder, name+".log") }

// LoggedIn returns the script with its log in a folder, whatever characters its path has.
//
// Slurm reads the whole path as a pattern, even the working directory before a relative one. A % can be escaped.
// But a backslash turns all patterns off, so then the shell writes the log, which lacks Slurm's own messages.
func (s Script) LoggedIn(folder string, name LogName) Script {
	pattern := LogOf(strings.ReplaceAll(folder, "%", "%%"), name.forSlurm)
	if strings.Contains(folder, `\`) {
		pattern = "/dev/null"
		s.Command += fmt.Sprintf(` >>%s/"%s" 2>&1`, shell.Quote(folder), LogOf("", name.forShell))
	}
	s.Options = append(slices.Clip(s.Options), "--output="+pattern)
	return s
}
