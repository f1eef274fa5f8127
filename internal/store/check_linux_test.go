package store

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"go.etcd.io/bbolt"
)

// bytesRead returns how many the process has read, from the disk or from its cache.
func bytesRead() (n int64) {
	must(fmt.Sscanf(string(must(os.ReadFile("/proc/self/io"))), "rchar: %d", &n))
	return n
}

func TestAWriterReadsTheWholeFileOnlyAfterAnotherProgram(t *testing.T) {
	if _, err := os.Stat("/proc/self/io"); err != nil {
		t.Skip(err)
	}
	path := filepath.Join(t.TempDir(), "f")
	f := open(t, path)
	f.SkipSync()
	ids := must(writeBlobs(t, f, rand.New(rand.NewPCG(1, 1)), 8000))
	size := must(f.Size())
	_ = f.Close()
	shareRead := func(freed ID) float64 {
		before := bytesRead()
		f := open(t, path)
		rewrite(t, f, freed, "new")
		_ = f.Close()
		return float64(bytesRead()-before) / float64(size)
	}
	if share := shareRead(ids[4000]); share > 0.02 {
		t.Errorf("a small change read %.3f of the file", share)
	}
	f = open(t, path)
	if err := f.handle.bolt.Update(func(*bbolt.Tx) error { return nil }); err != nil {
		t.Fatal(err)
	}
	_ = f.Close()
	if share := shareRead(ids[5000]); share < 0.3 {
		t.Errorf("without a checksum of the free list, it read only %.3f of the file", share)
	}
}
