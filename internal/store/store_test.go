package store

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var testOptions = Options{Create: true, Format: 1, Accept: func(int) error { return nil }}

func open(t *testing.T, path string) *File {
	f := must(Open(path, testOptions))
	t.Cleanup(func() { _ = f.Close() })
	return f
}

// rewrite commits a root and one blob in place of another.
func rewrite(t *testing.T, f *File, old ID, text string) ID {
	w := must(f.Begin(t.Context(), 1))
	defer w.Close()
	w.Free(old)
	id := w.Put([]byte(text))
	if err := w.Commit([]byte(text)); err != nil {
		t.Fatal(err)
	}
	return id
}

func TestAFreedBlobLastsAsLongAsASnapshotCanReachIt(t *testing.T) {
	f := open(t, filepath.Join(t.TempDir(), "f"))
	first := rewrite(t, f, 0, "one")
	snapshot := must(f.Snapshot())
	second := rewrite(t, f, first, "two")
	if got := must(snapshot.Get(first)); string(got) != "one" || string(snapshot.Root()) != "one" {
		t.Errorf("the snapshot has %q and %q", got, snapshot.Root())
	}
	snapshot.Release()
	third := rewrite(t, f, second, "three")
	if left := must(f.blobsIn(0, endOfIDs)); !slices.Equal(left, []ID{third}) {
		t.Errorf("blobs left: %v", left)
	}
}

func TestTheNextWriterRemovesWhatADeadOneLeft(t *testing.T) {
	dir := t.TempDir()
	f := open(t, filepath.Join(dir, "f"))
	kept := rewrite(t, f, 0, "one")
	w := must(f.Begin(t.Context(), 1))
	w.Put([]byte("lost"))
	w.Put([]byte("lost too"))
	w.wait()
	err := os.WriteFile(filepath.Join(dir, "crashed"), must(os.ReadFile(f.path)), 0o600)
	w.Close()
	if err != nil {
		t.Fatal(err)
	}
	crashed := open(t, filepath.Join(dir, "crashed"))
	if left := must(crashed.blobsIn(0, endOfIDs)); len(left) != 3 || string(crashed.head.root) != "one" {
		t.Fatalf("after the crash: %v, %q", left, crashed.head.root)
	}
	must(crashed.Begin(t.Context(), 1)).Close()
	if left := must(crashed.blobsIn(0, endOfIDs)); !slices.Equal(left, []ID{kept}) {
		t.Errorf("blobs left: %v", left)
	}
}

func TestWhoWaitsForACompactionGetsTheNewFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "f")
	f := open(t, path)
	stale := must(os.Open(path))
	defer func() { _ = stale.Close() }()
	if _, err := f.Compact(t.Context()); err != nil {
		t.Fatal(err)
	}
	if (&handle{file: stale}).isAt(path) || !f.handle.isAt(path) {
		t.Error("the old file passes for the new one")
	}
	if _, err := openToWrite(path, time.Now()); !errors.Is(err, ErrLocked) {
		t.Errorf("the new file is not locked: %v", err)
	}
}

func FuzzHead(f *testing.F) {
	f.Add(head{next: 9, garbage: []ID{3, 4}, root: []byte("root")}.encode())
	f.Fuzz(func(t *testing.T, data []byte) {
		if h, err := decodeHead(data); err == nil && !slices.Equal(must(decodeHead(h.encode())).garbage, h.garbage) {
			t.Errorf("%v does not survive encoding", h)
		}
	})
}

// FuzzPages writes any bytes at any place in a file, which must then open and read, or say what is wrong.
func FuzzPages(f *testing.F) {
	path := filepath.Join(f.TempDir(), "whole")
	file := must(Open(path, testOptions))
	w := must(file.Begin(f.Context(), 1<<20))
	for i := range 40 {
		w.Put(make([]byte, 50*i))
	}
	err := w.Commit(nil)
	w.Close()
	if err := errors.Join(err, file.Close()); err != nil {
		f.Fatal(err)
	}
	whole := must(os.ReadFile(path))
	for page := range uint(len(whole) / 4096) {
		f.Add(page*4096+10, []byte{0xff, 0xff, 0xff})
		f.Add(page*4096+24, []byte{byte(page)}) // a branch that leads to itself
	}
	f.Fuzz(func(t *testing.T, at uint, patch []byte) {
		damaged, path := slices.Clone(whole), filepath.Join(t.TempDir(), "f")
		copy(damaged[at%uint(len(whole)):], patch)
		if err := os.WriteFile(path, damaged, 0o600); err != nil {
			t.Fatal(err)
		}
		file, err := Open(path, Options{ReadOnly: true, Accept: testOptions.Accept})
		if err == nil {
			for id := ID(1); id <= 40 && err == nil; id++ {
				_, err = file.Get(id)
			}
			err = errors.Join(err, file.CheckPages(), file.Close())
		}
		if err != nil && !errors.Is(err, ErrDamaged) && !errors.Is(err, ErrNotDatabase) {
			t.Error(err)
		}
	})
}

func TestARenameWithoutLinksReplacesNothing(t *testing.T) {
	draft, taken := filepath.Join(t.TempDir(), "draft"), filepath.Join(t.TempDir(), "taken")
	if err := errors.Join(os.WriteFile(draft, nil, 0o600), os.WriteFile(taken, nil, 0o600)); err != nil {
		t.Fatal(err)
	}
	if err := renameUnlessTaken(draft, taken); !errors.Is(err, fs.ErrExist) {
		t.Errorf("got %v", err)
	}
	if err := renameUnlessTaken(draft, taken+"2"); err != nil {
		t.Error(err)
	}
}
