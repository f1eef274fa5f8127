//go:build !linux

package machine

// HeapRoom knows the limits of a process only on Linux.
func HeapRoom() (bytes int64, limited bool) { return 0, false }
