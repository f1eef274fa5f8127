package store

import (
	"errors"
	"os"

	"golang.org/x/sys/windows"
)

// locks are on bytes far beyond the end of the file. Windows cannot be asked about a lock, so a question tries to take it.
type locks struct {
	file   *os.File
	pinned uint64 // the byte, or 0
}

const (
	writerByte = 1 << 62
	firstPin   = writerByte + 1
	shared     = 0
	exclusive  = windows.LOCKFILE_EXCLUSIVE_LOCK
)

func (l *locks) lock(kind uint32, from, bytes uint64) error {
	at := &windows.Overlapped{Offset: uint32(from), OffsetHigh: uint32(from >> 32)}
	return windows.LockFileEx(windows.Handle(l.file.Fd()), kind|windows.LOCKFILE_FAIL_IMMEDIATELY, 0, uint32(bytes), uint32(bytes>>32), at)
}

func (l *locks) unlock(from, bytes uint64) {
	at := &windows.Overlapped{Offset: uint32(from), OffsetHigh: uint32(from >> 32)}
	_ = windows.UnlockFileEx(windows.Handle(l.file.Fd()), 0, uint32(bytes), uint32(bytes>>32), at)
}

func (l *locks) isRefused(kind uint32, from, bytes uint64) bool {
	err := l.lock(kind, from, bytes)
	if err == nil {
		l.unlock(from, bytes)
	}
	return errors.Is(err, windows.ERROR_LOCK_VIOLATION)
}

func (l *locks) pin(next ID) error {
	at := firstPin + uint64(next)
	err := l.lock(shared, at, 1)
	if errors.Is(err, windows.ERROR_LOCK_VIOLATION) {
		return ErrLocked
	}
	if err == nil {
		l.close()
		l.pinned = at
	}
	return nil
}

func (l *locks) isPinned(next ID) bool { return l.isRefused(exclusive, firstPin, uint64(next)+1) }

func (l *locks) markWriter() { _ = l.lock(exclusive, writerByte, 1) }

func (l *locks) hasWriter() bool { return l.isRefused(shared, writerByte, 1) }

// close drops the pin at once. Windows may take its time with the locks of a closed file.
func (l *locks) close() {
	if l.pinned != 0 {
		l.unlock(l.pinned, 1)
	}
}

func lockHolder(string) string { return "" }
