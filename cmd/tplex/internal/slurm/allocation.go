package slurm

import (
	"cmp"
	"os"
	"strconv"
)

// The variables in which Slurm tells a job what it has got.
const (
	cpusPerTask   = "SLURM_CPUS_PER_TASK"
	cpusOnNode    = "SLURM_CPUS_ON_NODE"
	memoryPerNode = "SLURM_MEM_PER_NODE" // in MiB
	memoryPerCPU  = "SLURM_MEM_PER_CPU"
)

// Allocation returns the cores and the bytes of memory that Slurm has given this process. Each is 0 if it is not known.
func Allocation() (cores int, memory int64) {
	cpus := cmp.Or(numberIn(cpusPerTask), numberIn(cpusOnNode))
	mebibytes := cmp.Or(numberIn(memoryPerNode), numberIn(memoryPerCPU)*cpus)
	return int(cpus), min(mebibytes, 1<<40) << 20
}

func numberIn(variable string) int64 {
	n, err := strconv.ParseUint(os.Getenv(variable), 10, 31)
	if err != nil {
		return 0
	}
	return int64(n)
}
