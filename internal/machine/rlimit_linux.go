package machine

import (
	"fmt"
	"os"
	"sync"
	"syscall"
)

// rlimitRoom returns how large a heap the rlimits allow. It looks once, before the heap has taken address space.
var rlimitRoom = sync.OnceValue(func() int64 {
	const runtimeData = 80 << 20 // what the Go runtime maps before the heap has anything in it
	bytes := int64(noLimit)
	// "ulimit -d" counts the heap and no mapped file. A quarter is a margin for fragments.
	if data := softLimit(syscall.RLIMIT_DATA); data < noLimit {
		bytes = (data - runtimeData) / 4 * 3
	}
	// "ulimit -v" counts all address space. The runtime has reserved over a GiB of it,
	// and half of the rest is left for the maps of the database and of spilled files.
	if space := softLimit(syscall.RLIMIT_AS); space < noLimit {
		bytes = min(bytes, (space-addressSpaceInUse())/2)
	}
	return bytes
})

func softLimit(resource int) int64 {
	var limit syscall.Rlimit
	if err := syscall.Getrlimit(resource, &limit); err != nil {
		return noLimit
	}
	return int64(min(limit.Cur, noLimit))
}

func addressSpaceInUse() int64 {
	const usual = 1300 << 20
	text, err := os.ReadFile("/proc/self/statm")
	if err != nil {
		return usual
	}
	var pages int64
	if _, err := fmt.Sscan(string(text), &pages); err != nil {
		return usual
	}
	return pages * int64(os.Getpagesize())
}
