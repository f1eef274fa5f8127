//go:build !unix

package main

import (
	"errors"
	"syscall"
)

func defaultMemory() byteSize { return usualMemory }

func isClosedPipe(err error) bool {
	const brokenPipe, pipeClosing = syscall.Errno(109), syscall.Errno(232) // as Windows numbers them
	return errors.Is(err, brokenPipe) || errors.Is(err, pipeClosing)
}
