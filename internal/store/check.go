package store

import (
	"encoding/binary"
	"errors"
	"hash/crc32"
	"slices"
)

// bbolt trusts the pages that it rewrites. A wrong length in one, or a wrong free list, would make it overwrite
// live data. So each transaction first checks the pages that it can touch, and the free list has a checksum.
// Only a file without the right checksum, such as one that an older release wrote last, is checked whole.

// ErrChanging reports that a check of all pages could not be finished.
var ErrChanging = errors.New("another command kept writing to the database, so its list of free pages was not checked")

// CheckPages verifies bbolt's structure. Beside a busy writer it gives up with ErrChanging.
func (f *File) CheckPages() error {
	const attempts = 3
	failures, passed := 0, false
	return f.view(func(t *tree) error {
		switch {
		case passed:
			return nil
		case failures == attempts:
			return ErrChanging
		}
		err := t.checkAll()
		if passed = err == nil; !passed {
			failures++
		}
		return err
	})
}

// checkAll verifies that each page is either free or in one place of one tree.
func (t *tree) checkAll() error {
	c := pageClaims{tree: t, claimed: make([]bool, t.pages)}
	top, err := t.node(t.meta().root())
	if err != nil {
		return err
	}
	if err := errors.Join(c.claim(t.extentOf(0, metaPages)), c.claim(t.freelist.extent), c.claim(top.extent)); err != nil {
		return err
	}
	for _, id := range t.free {
		if err := c.claim(t.extentOf(id, 1)); err != nil {
			return err
		}
	}
	for _, name := range top.keys {
		root, err := t.requireBucket(name)
		if err != nil {
			return err
		}
		if err := c.claimAll(subtree{node: root}); err != nil {
			return err
		}
	}
	if id := slices.Index(c.claimed, false); id >= 0 && t.meta().freelist() != noFreelist {
		return badPage(uint64(id), "is neither free nor in use")
	}
	return nil
}

type pageClaims struct {
	*tree
	claimed []bool
}

func (c pageClaims) claim(e extent) error {
	for id := e.from / c.pageSize; id < e.end/c.pageSize; id++ {
		if id >= int64(len(c.claimed)) || c.claimed[id] {
			return badPage(uint64(id), "is used twice")
		}
		c.claimed[id] = true
	}
	return nil
}

func (c pageClaims) claimAll(s subtree) error {
	if s.buckets > 0 {
		return badPage(s.id, "has a bucket among its values")
	}
	if s.id == 0 { // an inline bucket has no page of its own
		return nil
	}
	if err := c.claim(s.extent); err != nil {
		return err
	}
	for i := range s.children {
		child, err := c.child(s, i)
		if err != nil {
			return err
		}
		if err := c.claimAll(child); err != nil {
			return err
		}
	}
	return nil
}

// checkAround verifies the pages that bbolt can rewrite when it puts or deletes the given blobs.
func (t *tree) checkAround(ids []ID) error {
	root, err := t.requireBucket(blobBucket)
	if err != nil {
		return err
	}
	var checked *node
	for _, id := range ids {
		path, err := t.path(root, id.key())
		if err != nil {
			return err
		}
		leaf := path[len(path)-1].node
		if leaf == checked {
			continue
		}
		checked = leaf
		if leaf.buckets > 0 {
			return badPage(leaf.id, "has a bucket among its values")
		}
		for depth := range path {
			if err := errors.Join(t.checkBeside(path, depth, subtree.keyBefore), t.checkBeside(path, depth, subtree.keyAfter)); err != nil {
				return err
			}
		}
	}
	return nil
}

// checkBeside verifies the nodes on one side of a node of a path. bbolt merges a node that has
// become small with those beside it, until together they fill half a page at most.
func (t *tree) checkBeside(path []subtree, depth int, keyBeside func(subtree) []byte) error {
	s := path[depth]
	for filled := int64(0); filled <= t.pageSize/2 && keyBeside(s) != nil; filled += s.used - pageHeaderSize {
		beside, err := t.path(path[0].node, keyBeside(s))
		if err != nil {
			return err
		}
		if len(beside) != len(path) || beside[depth].id == s.id {
			return badPage(s.id, "is in the wrong place")
		}
		s = beside[depth]
	}
	return nil
}

// keyBefore returns the key of a blob just before the range, or nil if there is none.
func (s subtree) keyBefore() []byte {
	if len(s.low) != idSize {
		return nil
	}
	return (idOf(s.low) - 1).key()
}

func (s subtree) keyAfter() []byte { return s.high }

// The checksum of the free list cannot be a value in a bucket, since to store it would change the list.
// It takes the last bytes of the commit's meta page, where bbolt writes zeros.
func (t *tree) checksumAt() int64 { return t.extentOf(uint64(t.newest), 1).end - crc32.Size }

// checksum covers the meta page and the two pages that it names: the free list, and the list of buckets.
func (t *tree) checksum() ([]byte, error) {
	top, err := t.node(t.meta().root())
	if err != nil {
		return nil, err
	}
	freelist, err := t.readIn(t.freelist, t.freelist.extent)
	return binary.LittleEndian.AppendUint32(nil, checksum(t.meta()[:], top.start, freelist)), err
}

// storeChecksum needs no sync: if it is lost, the next writer checks every page.
func (t *tree) storeChecksum() error {
	sum, err := t.checksum()
	if err != nil {
		return err
	}
	_, err = t.file.WriteAt(sum, t.checksumAt())
	return err
}

// checkFreelist verifies that no page in use is listed as free.
func (t *tree) checkFreelist() error {
	sum, err := t.checksum()
	if err != nil {
		return err
	}
	stored, err := t.read(extent{t.checksumAt(), t.checksumAt() + crc32.Size})
	if err != nil || slices.Equal(stored, sum) {
		return err
	}
	return t.checkAll()
}
