//go:build !linux && !windows

package store

import (
	"errors"
	"os"
	"path/filepath"
	"syscall"
)

// On macOS and the BSDs, a lock on any byte of the file would keep bbolt from taking its own. So a
// reader locks the folder, and that pins every state of every database in it.
type locks struct {
	file   *os.File
	folder *os.File // of a reader
}

// isRefused tries to lock a file, and reports whether that failed because of another lock.
func isRefused(file *os.File, kind int) bool {
	return errors.Is(syscall.Flock(int(file.Fd()), kind|syscall.LOCK_NB), syscall.EWOULDBLOCK)
}

func (l *locks) openFolder() *os.File {
	folder, _ := os.Open(filepath.Dir(l.file.Name())) // one that cannot be read is one without locks
	return folder
}

func (l *locks) pin(ID) error {
	if l.folder == nil {
		l.folder = l.openFolder()
	}
	if isRefused(l.folder, syscall.LOCK_SH) {
		return ErrLocked
	}
	return nil
}

func (l *locks) isPinned(ID) bool {
	folder := l.openFolder()
	defer func() { _ = folder.Close() }()
	return isRefused(folder, syscall.LOCK_EX)
}

// markWriter has nothing to do, since hasWriter looks for bbolt's lock.
func (l *locks) markWriter() {}

func (l *locks) hasWriter() bool {
	defer isRefused(l.file, syscall.LOCK_UN)
	return isRefused(l.file, syscall.LOCK_SH)
}

func (l *locks) close() { _ = l.folder.Close() }

func lockHolder(string) string { return "" }
