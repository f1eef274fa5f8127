package store

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"go.etcd.io/bbolt"

	"github.com/tplexdb/tplex/internal/dataset"
)

// writeBlobs commits new blobs of random sizes, and frees some.
func writeBlobs(t *testing.T, f *File, r *rand.Rand, count int, freed ...ID) (ids []ID, err error) {
	w, err := f.Begin(t.Context(), 64<<10)
	if err != nil {
		return nil, err
	}
	defer w.Close()
	for _, id := range freed {
		w.Free(id)
	}
	for range count {
		ids = append(ids, w.Put(bytes.Repeat(w.next.key(), 1+r.IntN(500))))
	}
	return ids, w.Commit(nil)
}

// readable returns those of the blobs that can be read, and fails the test if one is wrong.
func readable(t *testing.T, path string, ids []ID) []ID {
	f, err := Open(path, Options{ReadOnly: true, Accept: testOptions.Accept})
	if err != nil {
		return nil
	}
	defer func() { _ = f.Close() }()
	return slices.DeleteFunc(slices.Clone(ids), func(id ID) bool {
		data, err := f.Get(id)
		if err == nil && !bytes.HasPrefix(data, id.key()) || err != nil && !errors.Is(err, ErrDamaged) {
			t.Fatalf("blob %d: %v", id, err)
		}
		return err != nil
	})
}

// structureOf returns the places that give a file its shape, in groups: the free list, the branches and the leaves.
func structureOf(t *tree) (groups [3][]extent) {
	groups[0] = []extent{{t.freelist.from, t.freelist.from + pageHeaderSize + 8*int64(len(t.free))}}
	var visit func(n *node)
	visit = func(n *node) {
		if n.isLeaf() {
			groups[2] = append(groups[2], extent{n.from, n.from + pageHeaderSize}, extent{n.from, n.values[0].from})
			return
		}
		groups[1] = append(groups[1], extent{n.from, n.from + pageHeaderSize}, extent{n.from, n.from + n.used})
		for _, child := range n.children {
			visit(must(t.node(child)))
		}
	}
	visit(must(t.bucket(blobBucket)))
	top := must(t.node(t.meta().root()))
	groups[0] = append(groups[0], groups[0][0], extent{top.from, top.from + top.used})
	return groups
}

// threeLevels writes a file with free pages and a tree of three levels, and returns it with its blobs.
func threeLevels(t *testing.T, r *rand.Rand) (f *File, ids []ID) {
	f = open(t, filepath.Join(t.TempDir(), "f"))
	f.SkipSync()
	ids = must(writeBlobs(t, f, r, 500))
	r.Shuffle(len(ids), func(i, j int) { ids[i], ids[j] = ids[j], ids[i] })
	must(writeBlobs(t, f, r, 0, ids[:40]...))
	return f, slices.Sorted(slices.Values(ids[40:]))
}

func TestAWriterRefusesAFreeListThatNamesAPageInUse(t *testing.T) {
	f, _ := threeLevels(t, rand.New(rand.NewPCG(1, 1)))
	tree := f.handle.latest.Load()
	i := 0 // of a free page that could be lowered by one without breaking the order
	for tree.free[i] == metaPages || i > 0 && tree.free[i-1] == tree.free[i]-1 {
		i++
	}
	must(tree.file.WriteAt(native.AppendUint64(nil, tree.free[i]-1), tree.freelist.from+pageHeaderSize+8*int64(i)))
	_ = f.Close()
	if _, err := Open(f.path, testOptions); !errors.Is(err, ErrDamaged) {
		t.Errorf("got %v", err)
	}
}

func TestAWriteChecksTheNodesThatItMayMergeWith(t *testing.T) {
	f, _ := threeLevels(t, rand.New(rand.NewPCG(1, 1)))
	tree := f.handle.latest.Load()
	branches := must(tree.bucket(blobBucket)).children
	first := must(tree.node(branches[0]))
	written := []ID{idOf(first.keys[20])}
	for page, want := range map[uint64]error{first.children[19]: ErrDamaged, first.children[21]: ErrDamaged, branches[1]: ErrDamaged, first.children[40]: nil} {
		length := extent{tree.extentOf(page, 1).from + 12, tree.extentOf(page, 1).from + 13}
		right := must(tree.read(length))
		must(tree.file.WriteAt([]byte{right[0] + 1}, length.from))
		f.handle.latest.Store(nil)
		if err := f.update(written, func(*bbolt.Tx) error { return nil }); !errors.Is(err, want) {
			t.Errorf("with page %d too long: %v", page, err)
		}
		must(tree.file.WriteAt(right, length.from))
	}
}

func TestAWriteNeverSpreadsDamage(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	f, ids := threeLevels(t, r)
	path, groups := f.path, structureOf(f.handle.latest.Load())
	_ = f.Close()
	whole := must(os.ReadFile(path))

	trials := 60
	if dataset.Long() {
		trials = 3000
	}
	for trial := range trials {
		group := groups[trial%len(groups)]
		place := group[r.IntN(len(group))]
		at := place.from + r.Int64N(place.size())
		if r.IntN(2) == 0 {
			at &^= 3 // the low byte of a field, so that the wrong value is a likely one
		}
		damaged := bytes.Clone(whole)
		damaged[at] ^= 1 << r.IntN(4)
		if err := os.WriteFile(path, damaged, 0o600); err != nil {
			t.Fatal(err)
		}
		first := r.IntN(len(ids))
		end := min(first+r.IntN(200), len(ids))
		kept := readable(t, path, slices.Concat(ids[:first], ids[end:]))
		for _, freed := range [][]ID{ids[first:end], nil} {
			f, err := Open(path, testOptions)
			if err == nil {
				f.SkipSync()
				_, err = writeBlobs(t, f, r, 100, freed...)
				_ = f.Close()
			}
			if err != nil && !errors.Is(err, ErrDamaged) {
				t.Fatalf("with damage at %d: %v", at, err)
			}
		}
		if left := readable(t, path, kept); len(left) < len(kept) {
			t.Fatalf("with damage at %d, writing lost %d blobs", at, len(kept)-len(left))
		}
	}
}
