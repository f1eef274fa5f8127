package main

import (
	"os"
	"syscall"

	"github.com/tplexdb/tplex/internal/machine"
)

// shrinkThreads starts the program again with cheaper threads under "ulimit -d" or "-v". Where Go links its network
// code to the C library, each thread gets the 8 MiB of "ulimit -s" as its stack, and reserves 64 MiB for malloc.
// Both are settled before main runs, and a few threads would use up the limit. If this fails, the program goes on as it is.
func shrinkThreads() {
	const (
		enoughStack = 512 << 10
		arenas      = "MALLOC_ARENA_MAX"
	)
	if !machine.HasRlimit() {
		return
	}
	var stack syscall.Rlimit
	if err := syscall.Getrlimit(syscall.RLIMIT_STACK, &stack); err != nil {
		return
	}
	if stack.Cur <= enoughStack && os.Getenv(arenas) == "1" {
		return // this is the second start
	}
	self, err := os.Executable()
	if err != nil {
		return
	}
	stack.Cur = min(stack.Cur, enoughStack)
	if err := syscall.Setrlimit(syscall.RLIMIT_STACK, &stack); err != nil {
		return
	}
	if err := os.Setenv(arenas, "1"); err != nil {
		return
	}
	_ = syscall.Exec(self, os.Args, os.Environ())
}
