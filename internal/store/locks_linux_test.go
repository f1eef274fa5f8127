package store

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/sys/unix"
)

func TestOverlappingReadersKeepNoOlderGarbage(t *testing.T) {
	path := filepath.Join(t.TempDir(), "f")
	id, _ := rewriteOnce(t, path, 0, "text")
	ids := []ID{id}
	var readers []*Snapshot
	for range 5 {
		readers = append(readers, openReader(t, path))
		if len(readers) > 2 {
			_ = readers[0].file.Close()
			readers, ids = readers[1:], ids[1:]
		}
		next, left := rewriteOnce(t, path, ids[len(ids)-1], "text")
		if ids = append(ids, next); !slices.Equal(left, ids) {
			t.Fatalf("the blobs are %v, not %v", left, ids)
		}
	}
}

func TestEveryNameOfAFileSharesItsLocks(t *testing.T) {
	for _, link := range []func(target, name string) error{os.Link, os.Symlink} {
		path, other := filepath.Join(t.TempDir(), "f"), filepath.Join(t.TempDir(), "other")
		f := open(t, path)
		first := rewrite(t, f, 0, "one")
		if err := link(path, other); err != nil {
			t.Fatal(err)
		}
		reader := openReader(t, other)
		rewrite(t, f, first, "two")
		wantBlob(t, reader, first, "one")
		_, err := Open(other, testOptions)
		if !errors.Is(err, ErrLocked) || !strings.Contains(err.Error(), fmt.Sprintf("process %d, ", os.Getpid())) {
			t.Errorf("a second writer: %v", err)
		}
	}
}

// NFS and SMB turn the writer's lock into one on all bytes of the file.
func TestAReaderWaitsWhereAWriterLocksEveryByte(t *testing.T) {
	path := filepath.Join(t.TempDir(), "f")
	rewriteOnce(t, path, 0, "one")
	writer := must(os.OpenFile(path, os.O_RDWR, 0))
	if err := unix.FcntlFlock(writer.Fd(), unix.F_OFD_SETLK, &unix.Flock_t{Type: unix.F_WRLCK}); err != nil {
		t.Fatal(err)
	}
	options := Options{ReadOnly: true, Accept: testOptions.Accept}
	if _, err := Open(path, options); !errors.Is(err, ErrLocked) {
		t.Errorf("got %v", err)
	}
	time.AfterFunc(150*time.Millisecond, func() { _ = writer.Close() })
	options.Wait = time.Minute
	_ = must(Open(path, options)).Close()
}

func TestWithoutLocksAReaderGoesOnAndAWriterIsRefused(t *testing.T) {
	unlockable := locks{file: must(os.OpenFile(t.TempDir(), unix.O_PATH, 0))}
	defer func() { _ = unlockable.file.Close() }()
	if err := unlockable.pin(0); err != nil || unlockable.hasWriter() {
		t.Errorf("got %v, or a writer", err)
	}
	if err := openError("f", unix.ENOLCK); !errors.Is(err, ErrCannotLock) {
		t.Errorf("got %v", err)
	}
}
