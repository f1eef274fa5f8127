package store

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"syscall"

	"golang.org/x/sys/unix"

	"github.com/tplexdb/tplex/internal/shell"
)

// locks are open file description locks on bytes far beyond the end of the file. A shared one needs only read access.
type locks struct {
	file   *os.File
	pinned int64 // the byte, or 0
}

const (
	writerByte = 1 << 62
	firstPin   = writerByte + 1
)

func (l *locks) fcntl(command int, kind int16, from, bytes int64) (unix.Flock_t, error) {
	lock := unix.Flock_t{Type: kind, Start: from, Len: bytes}
	err := unix.FcntlFlock(l.file.Fd(), command, &lock)
	return lock, err
}

func (l *locks) pin(next ID) error {
	at := firstPin + int64(next)
	_, err := l.fcntl(unix.F_OFD_SETLK, unix.F_RDLCK, at, 1)
	if errors.Is(err, unix.EAGAIN) || errors.Is(err, unix.EACCES) {
		return ErrLocked
	}
	if err == nil {
		if l.pinned != 0 && l.pinned != at {
			_, _ = l.fcntl(unix.F_OFD_SETLK, unix.F_UNLCK, l.pinned, 1)
		}
		l.pinned = at
	}
	return nil
}

func (l *locks) isPinned(next ID) bool {
	found, err := l.fcntl(unix.F_OFD_GETLK, unix.F_WRLCK, firstPin, int64(next)+1)
	return err == nil && found.Type == unix.F_RDLCK
}

func (l *locks) markWriter() { _, _ = l.fcntl(unix.F_OFD_SETLK, unix.F_WRLCK, writerByte, 1) }

func (l *locks) hasWriter() bool {
	found, err := l.fcntl(unix.F_OFD_GETLK, unix.F_RDLCK, writerByte, 1)
	return err == nil && found.Type == unix.F_WRLCK
}

func (l *locks) close() {}

// lockHolder names the process that has bbolt's lock on a file, if this one can see it.
func lockHolder(path string) string {
	var stat syscall.Stat_t
	table, err := os.ReadFile("/proc/locks")
	if err != nil || syscall.Stat(path, &stat) != nil {
		return ""
	}
	for line := range strings.Lines(string(table)) {
		// As in "1: FLOCK ADVISORY WRITE 1234 fd:00:56789 0 EOF". On some file systems the device is not that of stat.
		fields := strings.Fields(line)
		if len(fields) < 6 || fields[1] != "FLOCK" || !strings.HasSuffix(fields[5], fmt.Sprint(":", stat.Ino)) {
			continue
		}
		holder := "process " + fields[4]
		if command, _ := os.ReadFile("/proc/" + fields[4] + "/cmdline"); len(command) > 0 {
			holder += ", " + shell.Quote(strings.Split(strings.TrimSuffix(string(command), "\x00"), "\x00")...)
		}
		return holder
	}
	return ""
}
