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
	const patience = 5 * time.Minute // a busy controller makes its clients wait
	ctx, cancel := context.WithTimeoutCause(ctx, patience, fmt.Errorf("%s has not answered in %v", command, patience))
	defer cancel()

	var stdout, stderr strings.Builder
	c := exec.CommandContext(ctx, command, args...)
	c.Stdin, c.Stdout, c.Stderr = strings.NewReader(input), &stdout, &stderr
	c.Env = slices.DeleteFunc(os.Environ(), misleads)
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

// misleading are the beginnings of variables that Slurm's commands must not see.
var misleading = []string{
	"SQUEUE_", "SCANCEL_", // they would hide jobs, or ask before cancelling
	"SBATCH_ARRAY_INX=", "SBATCH_ERROR=", "SBATCH_WAIT=",
	cpusPerTask + "=", cpusOnNode + "=", memoryPerNode + "=", memoryPerCPU + "=", // a job would inherit those of the one that submits it
}

func misleads(variable string) bool {
	return slices.ContainsFunc(misleading, func(start string) bool { return strings.HasPrefix(variable, start) })
}
