//go:build linux || darwin

package store

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

// prefetch asks for all pages of a mapped value at once. bbolt advises its map as random access,
// under which a cold value would be read one page, and one seek, at a time.
func prefetch(value []byte) {
	page := os.Getpagesize()
	if len(value) < 2*page {
		return
	}
	skip := -int(uintptr(unsafe.Pointer(&value[0]))) & (page - 1)
	_ = unix.Madvise(value[skip:], unix.MADV_WILLNEED) // only advice
}
