package browser

import (
	"os"
	"syscall"
	"testing"
)

// hold locks every byte of a database until release is called, as a writer on a network file system does.
func hold(t *testing.T, database string) (release func()) {
	file, err := os.OpenFile(database, os.O_RDWR, 0)
	check(t, err)
	check(t, syscall.FcntlFlock(file.Fd(), syscall.F_SETLKW, &syscall.Flock_t{Type: syscall.F_WRLCK}))
	return func() { check(t, file.Close()) }
}
