package app

import (
	"cmp"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/tplexdb/tplex/cmd/tplex/internal/flags"
	"github.com/tplexdb/tplex/internal/machine"
)

// AddResourceFlags adds the flags that every command has, last in its help.
func (a *App) AddResourceFlags(c *cobra.Command) {
	f := c.Flags()
	a.Wait = 2 * time.Second
	f.Var(flags.AtLeast(&a.Workers, 1), "workers", "search on `N` CPUs (default: all that the process may use)")
	f.Var(&a.Memory, "memory", "work within `SIZE` of memory, and spill the rest to disk (default: 4GiB, or less if the system sets a limit)")
	f.StringVar(&a.TempDir, "temp-dir", "", "spill to `DIR` (default: the system's)")
	f.Var((*flags.RealTime)(&a.Wait), "wait", "wait up to `DURATION` for another command that writes to the database")
}

// AddMaxPlexes adds --max-plexes.
func (a *App) AddMaxPlexes(c *cobra.Command) {
	c.Flags().Var(flags.AtLeast(&a.MaxPlexes, 1), "max-plexes", "give up after finding `N` plexes (default 250 million; no limit for --count)")
}

// maxWorkers is the most that db.Open takes.
const maxWorkers = 1024

// limitResources settles the memory and the workers, within what rlimits, cgroups and Slurm allow.
func (a *App) limitResources() {
	a.Memory = flags.ByteSize(machine.Memory(int64(a.Memory)))
	a.Workers = cmp.Or(a.Workers, min(machine.CPUs(), maxWorkers))
	if a.TuneRuntime != nil {
		a.TuneRuntime(int64(a.Memory), a.Workers)
	}
}

// FitAllocation takes all the CPUs and memory that Slurm has given this task, unless flags say otherwise.
// Other commands take no more than the default memory, since they may share a job with other programs.
func (a *App) FitAllocation() {
	cpus, memory := machine.Allocation()
	var taken []string
	if cpus > 0 && !a.Question.Has("workers") {
		a.Workers = min(cpus, maxWorkers)
		taken = append(taken, "--workers", strconv.Itoa(a.Workers))
	}
	if memory > 0 && !a.Question.Has("memory") {
		a.Memory = flags.ByteSize(machine.Memory(memory))
		taken = append(taken, "--memory", a.Memory.String())
	}
	if taken != nil {
		a.limitResources()
		a.Say("from Slurm's allocation: %s", strings.Join(taken, " "))
	}
}
