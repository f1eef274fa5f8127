package store

import (
	"errors"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"testing"
)

// The tests of the branch that Windows takes. A second File of the same path stands for another process.

func openClosingToRename(t *testing.T) (f *File, path string) {
	path = filepath.Join(t.TempDir(), "f")
	f = open(t, path)
	f.closeToRename = true
	return f, path
}

// intrude has another writer replace a blob at the given one of the moments at which f is not locked.
func intrude(t *testing.T, f *File, moment int, old ID) (added *ID) {
	added = new(ID)
	f.whileClosed = func() {
		moment--
		if moment == 0 {
			other := open(t, f.path)
			*added = rewrite(t, other, old, "theirs")
			_ = other.Close()
		}
	}
	return added
}

func TestACompactionThatLetsGoKeepsWhatAnotherProcessWrote(t *testing.T) {
	const beforeRename, afterRename = 1, 2
	for moment, want := range map[int]error{beforeRename: ErrLocked, afterRename: nil} {
		f, path := openClosingToRename(t)
		first := rewrite(t, f, 0, "ours")
		predatesLock := must(f.Snapshot())
		theirs := intrude(t, f, moment, first)
		if _, err := f.Compact(t.Context()); !errors.Is(err, want) {
			t.Fatalf("at moment %d: %v", moment, err)
		}
		if root := must(f.Snapshot()).Root(); string(root) != "theirs" {
			t.Errorf("at moment %d, the root is %q", moment, root)
		}
		if _, err := predatesLock.Get(first); !errors.Is(err, ErrLocked) {
			t.Errorf("at moment %d, a snapshot whose blob was deleted says %v", moment, err)
		}
		rewrite(t, f, 0, "ours again")
		if data, err := f.Get(*theirs); string(data) != "theirs" {
			t.Errorf("at moment %d, their blob became %q, %v", moment, data, err)
		}
		if files := must(os.ReadDir(filepath.Dir(path))); len(files) != 1 {
			t.Errorf("at moment %d, the directory has %v", moment, files)
		}
	}
}

func TestACompactionThatLetsGoKeepsSnapshotsAndTheLock(t *testing.T) {
	f, path := openClosingToRename(t)
	first := rewrite(t, f, 0, "one")
	snapshot := must(f.Snapshot())
	second := rewrite(t, f, first, "two")
	must(f.Compact(t.Context()))
	rewrite(t, f, second, "three")
	if data, err := snapshot.Get(first); string(data) != "one" {
		t.Errorf("the snapshot has %q, %v", data, err)
	}
	if _, err := Open(path, testOptions); !errors.Is(err, ErrLocked) {
		t.Errorf("a second writer: %v", err)
	}
}

func TestACompactionLeavesAloneAFileThatTookItsPath(t *testing.T) {
	if !renamesOpenFiles {
		t.Skip("an open file cannot be moved")
	}
	path := filepath.Join(t.TempDir(), "f")
	f := open(t, path)
	if err := errors.Join(os.Rename(path, path+".old"), os.WriteFile(path, []byte("other"), 0o600)); err != nil {
		t.Fatal(err)
	}
	if _, err := f.Compact(t.Context()); err == nil || string(must(os.ReadFile(path))) != "other" {
		t.Errorf("got %v, or the other file changed", err)
	}
}

// A backup begins with this check, which once took the free list of a later commit for its own.
func TestPagesCheckCleanBesideAWriter(t *testing.T) {
	f := open(t, filepath.Join(t.TempDir(), "f"))
	f.SkipSync()
	var done atomic.Bool
	var checkers sync.WaitGroup
	for range 4 {
		checkers.Go(func() {
			for !done.Load() {
				if err := f.CheckPages(); err != nil && !errors.Is(err, ErrChanging) {
					t.Error(err)
					return
				}
			}
		})
	}
	id := ID(0)
	for i := range 300 {
		id = rewrite(t, f, id, string(make([]byte, i%7*3000)))
	}
	done.Store(true)
	checkers.Wait()
}
