package spill

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

// adviseHugePages makes a large array quicker to read all over, and to touch for the first time.
func adviseHugePages(memory []byte) {
	const large = 4 << 20
	if len(memory) < large {
		return
	}
	toPage := -uintptr(unsafe.Pointer(&memory[0])) % uintptr(os.Getpagesize())
	_ = unix.Madvise(memory[toPage:], unix.MADV_HUGEPAGE) // it is only advice
}
