package slurm

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"

	"github.com/tplexdb/tplex/internal/machine"
)

// ErrAbsent reports that one of Slurm's commands is not installed.
var ErrAbsent = errors.New("is not on the PATH")

// Check returns an ErrAbsent unless jobs can be submitted, watched and cancelled.
func Check() error {
	for _, command := range []string{"sbatch", "squeue", "scancel"} {
		if _, err := exec.LookPath(command); err != nil {
			return fmt.Errorf("the Slurm command %s %w", command, ErrAbsent)
		}
	}
	return nil
}

// run runs one of Slurm's commands, and returns its standard output and standard error.
func run(ctx context.Context, input, command string, args ...string) (out, warning string, err error) {
	const timeout = 5 * time.Minute // a busy controller makes its clients wait
	ctx, cancel := context.WithTimeoutCause(ctx, timeout, fmt.Errorf("%s has not answered in %v", command, timeout))
	defer cancel()

	var stdout, stderr strings.Builder
	c := exec.CommandContext(ctx, command, args...)
	c.Stdin, c.Stdout, c.Stderr = strings.NewReader(input), &stdout, &stderr
	c.Env = slices.DeleteFunc(os.Environ(), isHidden)
	c.WaitDelay = time.Second
	shieldFromCtrlC(c)
	err = c.Run()
	warning = strings.TrimSpace(stderr.String())
	switch {
	case err == nil:
		return stdout.String(), warning, nil
	case ctx.Err() != nil:
		return "", "", context.Cause(ctx)
	}
	return "", "", fmt.Errorf("%s failed: %s", command, cmp.Or(warning, err.Error()))
}

// hiddenPrefixes are the beginnings of variables that Slurm's commands and their jobs must not see.
var hiddenPrefixes = []string{
	"SQUEUE_", "SCANCEL_", // they would hide jobs, or ask before cancelling
	"SBATCH_ARRAY_INX=", "SBATCH_ERROR=", "SBATCH_WAIT=",
	"TPLEX_EVENTS=", // a job would write events for Python into its log
}

// isHidden takes a variable as NAME=VALUE. A job must not inherit the allocation of the job that submits it.
func isHidden(variable string) bool {
	name, _, _ := strings.Cut(variable, "=")
	return slices.Contains(machine.AllocationVariables, name) ||
		slices.ContainsFunc(hiddenPrefixes, func(prefix string) bool { return strings.HasPrefix(variable, prefix) })
}
