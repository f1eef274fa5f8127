package store

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
)

// Locks belong to an open file, so a second File of the same path stands for another process.

func openReader(t *testing.T, path string) *Snapshot {
	f := must(Open(path, Options{ReadOnly: true, Accept: testOptions.Accept}))
	t.Cleanup(func() { _ = f.Close() })
	return must(f.Snapshot())
}

func wantRoot(t *testing.T, path, want string) {
	t.Helper()
	reader := openReader(t, path)
	if got := string(reader.Root()); got != want {
		t.Errorf("a reader sees %q, not %q", got, want)
	}
	_ = reader.file.Close()
}

func wantBlob(t *testing.T, r Reader, id ID, want string) {
	t.Helper()
	if got, err := r.Get(id); string(got) != want {
		t.Errorf("blob %d is %q, %v, not %q", id, got, err, want)
	}
}

// rewriteOnce is rewrite by a writer that then closes the file.
func rewriteOnce(t *testing.T, path string, old ID, text string) (id ID, blobs []ID) {
	f := open(t, path)
	defer func() { _ = f.Close() }()
	id = rewrite(t, f, old, text)
	return id, must(f.blobsIn(0, endOfIDs))
}

func TestAReaderKeepsItsBlobsThroughManyWritersAndNoLonger(t *testing.T) {
	path := filepath.Join(t.TempDir(), "f")
	first, _ := rewriteOnce(t, path, 0, "one")
	reader := openReader(t, path)
	second, _ := rewriteOnce(t, path, first, "two")
	third, _ := rewriteOnce(t, path, second, "three")
	wantBlob(t, reader, first, "one")
	_ = reader.file.Close()
	if fourth, left := rewriteOnce(t, path, third, "four"); !slices.Equal(left, []ID{fourth}) {
		t.Errorf("blobs left: %v", left)
	}
}

func TestReadersSeeNoCheckpointUntilItsWriterIsGone(t *testing.T) {
	path := filepath.Join(t.TempDir(), "f")
	f := open(t, path)
	first := rewrite(t, f, 0, "one")
	w := must(f.Begin(t.Context(), 1))
	step := func(commit func([]byte) error, root, seen string) {
		t.Helper()
		if err := commit([]byte(root)); err != nil {
			t.Fatal(err)
		}
		wantRoot(t, path, seen)
	}
	w.Free(first)
	step(w.Checkpoint, "half", "one")
	early := openReader(t, path)
	step(w.Commit, "two", "two")
	step(w.Checkpoint, "half again", "two")

	killed := path + ".killed"
	if err := os.WriteFile(killed, must(os.ReadFile(path)), 0o600); err != nil {
		t.Fatal(err)
	}
	w.Close()
	wantRoot(t, path, "half again")
	wantBlob(t, early, first, "one")

	wantRoot(t, killed, "half again")
	open(t, killed).handle.locks.markWriter() // as the next writer does just before its first checkpoint
	wantRoot(t, killed, "half again")
}

func TestAReaderThatAWriterOverlookedSaysSo(t *testing.T) {
	path := filepath.Join(t.TempDir(), "f")
	first, _ := rewriteOnce(t, path, 0, "one")
	reader := openReader(t, path)
	unlocked := must(openToRead(path))
	_ = reader.file.handle.Close()
	reader.file.handle = unlocked
	rewriteOnce(t, path, first, "two")
	if _, err := reader.Get(first); !errors.Is(err, ErrLocked) || errors.Is(err, ErrDamaged) {
		t.Errorf("got %v", err)
	}
}

func TestReadsAreRightWhileAWriterReusesPages(t *testing.T) {
	path := filepath.Join(t.TempDir(), "f")
	f := open(t, path)
	f.SkipSync()
	var done atomic.Bool
	var readers sync.WaitGroup
	content := func(id ID) []byte { return bytes.Repeat(id.key(), int(id%9*200)) }
	last := ID(0)
	for range 2 {
		readers.Go(func() {
			for !done.Load() {
				r := must(Open(path, Options{ReadOnly: true, Accept: testOptions.Accept}))
				for range min(len(r.head.root), 20) {
					id := idOf(r.head.root)
					if data, err := r.Get(id); err != nil || !bytes.Equal(data, content(id)) {
						t.Errorf("blob %d: %d bytes, %v", id, len(data), err)
						done.Store(true)
					}
				}
				_ = r.Close()
			}
		})
	}
	for i := 0; i < 1500 && !done.Load(); i++ {
		w := must(f.Begin(t.Context(), 1))
		w.Free(last)
		last = w.Put(content(w.next))
		if err := w.Commit(last.key()); err != nil {
			t.Error(err)
		}
		w.Close()
	}
	done.Store(true)
	readers.Wait()
}

func TestACompactionSaysWhatKeepsDeletedData(t *testing.T) {
	if !renamesOpenFiles {
		t.Skip("a file that is being read cannot be replaced")
	}
	path := filepath.Join(t.TempDir(), "f")
	f := open(t, path)
	secret := rewrite(t, f, 0, "secret")
	reader, snapshot := openReader(t, path), must(f.Snapshot())
	rewrite(t, f, secret, "public")
	compact := func(stored bool, want ...string) {
		t.Helper()
		warnings := must(f.Compact(t.Context()))
		if !slices.EqualFunc(warnings, want, strings.Contains) || bytes.Contains(must(os.ReadFile(path)), []byte("secret")) != stored {
			t.Errorf("got %q, or it is not %v that the secret is stored", warnings, stored)
		}
	}
	if err := os.Link(path, path+".link"); err != nil {
		t.Skip(err)
	}
	compact(true, "hard links", "hard links keep deleted data", "still reads the old file", "for a snapshot")
	wantBlob(t, reader, secret, "secret")
	_ = reader.file.Close()
	snapshot.Release()
	compact(false)
}

func TestACompactionThatMustCloseTheFileRefusesBesideAReader(t *testing.T) {
	f, path := openClosingToRename(t)
	openReader(t, path)
	if _, err := f.Compact(t.Context()); !errors.Is(err, ErrLocked) {
		t.Errorf("got %v", err)
	}
}

func TestABackupBesideAWriterHasTheReadersState(t *testing.T) {
	path := filepath.Join(t.TempDir(), "f")
	f := open(t, path)
	first := rewrite(t, f, rewrite(t, f, 0, "zero"), "one")
	reader := openReader(t, path)
	rewrite(t, f, first, "two")
	if err := reader.Backup(t.Context(), path+".copy"); err != nil {
		t.Fatal(err)
	}
	backup := openReader(t, path+".copy")
	if got := fmt.Sprint(string(backup.Root()), must(backup.file.blobsIn(0, endOfIDs))); got != fmt.Sprint("one", []ID{first}) {
		t.Errorf("the backup has %s", got)
	}
}
