// Package machine finds out how much memory and how many CPUs the process may use.
//
// The kernel enforces rlimits and the limits of control groups (cgroups), so these cap any budget.
// Slurm's variables only say what a task was meant to get, so they cap the defaults alone.
package machine

import (
	"cmp"
	"os"
	"runtime"
	"sync"
)

// The memory budget if nothing says otherwise, and the least that work can be done in.
const (
	DefaultMemory = 4 << 30
	MinMemory     = 8 << 20
)

const noLimit = 1 << 50

// Memory returns the budget in bytes for a caller who asks for one, or with 0 for the default.
func Memory(asked int64) int64 {
	_, allocated := Allocation()
	byDefault := min(DefaultMemory, cmp.Or(allocated, noLimit))
	room, _ := HeapRoom()
	return min(cmp.Or(asked, byDefault), room)
}

// CPUs returns how many workers can run at once.
func CPUs() int {
	allocated, _ := Allocation()
	usable := runtime.GOMAXPROCS(0) // it heeds the CPU affinity, but no quota of an enclosing cgroup
	return int(min(int64(usable), int64(cmp.Or(allocated, usable)), ownCgroup().cpus))
}

// HeapRoom returns how large a heap the kernel allows, and whether it sets a limit at all.
func HeapRoom() (bytes int64, limited bool) {
	bytes = rlimitRoom()
	if limit := ownCgroup().memory; limit < noLimit {
		bytes = min(bytes, heapWithin(limit))
	}
	return max(bytes, MinMemory), bytes < noLimit
}

// HasRlimit reports whether "ulimit -d" or "ulimit -v" is set. These count memory that is only reserved.
func HasRlimit() bool { return rlimitRoom() < noLimit }

// heapWithin leaves a quarter of a limit on all resident memory to the program, its labels and the mapped files.
func heapWithin(resident int64) int64 { return max(resident/4*3, MinMemory) }

var ownCgroup = sync.OnceValue(func() cgroupLimits { return readCgroupLimits(os.DirFS("/")) })
