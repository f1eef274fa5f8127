//go:build unix

package main

import (
	"errors"
	"syscall"
)

// defaultMemory returns 1 GiB, or half of what "ulimit -d" allows: the runtime needs the rest.
func defaultMemory() byteSize {
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_DATA, &limit) != nil {
		return usualMemory
	}
	return byteSize(max(min(limit.Cur/2, usualMemory), 8<<20))
}

func isClosedPipe(err error) bool { return errors.Is(err, syscall.EPIPE) }
