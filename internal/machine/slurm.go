package machine

import (
	"cmp"
	"os"
	"strconv"
	"strings"
)

// The variables in which Slurm tells a job what it has got.
const (
	cpusPerTask      = "SLURM_CPUS_PER_TASK"
	cpusOnNode       = "SLURM_CPUS_ON_NODE"
	memoryPerNode    = "SLURM_MEM_PER_NODE" // in MiB
	memoryPerCPU     = "SLURM_MEM_PER_CPU"
	tasksAskedFor    = "SLURM_NTASKS"
	tasksPerNode     = "SLURM_TASKS_PER_NODE" // such as "4(x2),3" for three nodes
	stepTasksPerNode = "SLURM_STEP_TASKS_PER_NODE"
	nodeIndex        = "SLURM_NODEID"
)

// AllocationVariables are the variables that Allocation reads.
var AllocationVariables = []string{
	cpusPerTask, cpusOnNode, memoryPerNode, memoryPerCPU, tasksAskedFor, tasksPerNode, stepTasksPerNode, nodeIndex,
}

// Allocation returns the CPUs that Slurm has given this task, and a budget in bytes that fits its memory.
// Each is 0 if it is not known. The tasks on one node get equal shares of what the job has there.
func Allocation() (cpus int, memory int64) {
	tasks := tasksOnThisNode()
	taskCPUs := numberIn(cpusPerTask)
	if onNode := numberIn(cpusOnNode); taskCPUs == 0 && onNode > 0 {
		taskCPUs = max(onNode/tasks, 1)
	}
	if perNode := numberIn(memoryPerNode); perNode > 0 {
		memory = heapWithin(perNode << 20 / tasks)
	} else if mebibytes := numberIn(memoryPerCPU) * taskCPUs; mebibytes > 0 {
		memory = heapWithin(min(mebibytes, noLimit>>20) << 20)
	}
	return int(taskCPUs), memory
}

func tasksOnThisNode() int64 {
	list := os.Getenv(stepTasksPerNode)
	// For a batch script that asked for no number of tasks, Slurm lists as many as there are CPUs.
	if list == "" && numberIn(tasksAskedFor) > 0 {
		list = os.Getenv(tasksPerNode)
	}
	node := numberIn(nodeIndex)
	for entry := range strings.SplitSeq(list, ",") {
		tasks, repeats, _ := strings.Cut(strings.TrimSuffix(entry, ")"), "(x")
		node -= cmp.Or(count(repeats), 1)
		if node < 0 {
			return cmp.Or(count(tasks), 1)
		}
	}
	return 1
}

func numberIn(variable string) int64 { return count(os.Getenv(variable)) }

// count returns the number in a text, or 0 if there is none.
func count(text string) int64 {
	n, err := strconv.ParseUint(text, 10, 31)
	if err != nil {
		return 0
	}
	return int64(n)
}
