package main

import (
	"os"
	"syscall"
)

// runtimeData is what the Go runtime maps before the heap has anything in it.
const runtimeData = 80 << 20

// heapRoom returns the heap that "ulimit -d" allows, less a margin for fragments, and whether there is such a limit.
func heapRoom() (bytes int64, limited bool) {
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_DATA, &limit) != nil || limit.Cur > 1<<50 {
		return 0, false
	}
	return max((int64(limit.Cur)-runtimeData)/4*3, 8<<20), true
}

// shrinkThreadStacks starts the program again with small stacks if its data is limited. Where Go links
// its network code to the C library, each thread gets the 8 MiB of "ulimit -s", which count as data and
// are fixed before main runs. A few threads would then use up the limit.
func shrinkThreadStacks() {
	const enough = 512 << 10
	var stack syscall.Rlimit
	if _, limited := heapRoom(); !limited || syscall.Getrlimit(syscall.RLIMIT_STACK, &stack) != nil || stack.Cur <= enough {
		return
	}
	self, err := os.Executable()
	if stack.Cur = enough; err == nil && syscall.Setrlimit(syscall.RLIMIT_STACK, &stack) == nil {
		_ = syscall.Exec(self, os.Args, os.Environ()) // if that fails, go on as we are
	}
}
