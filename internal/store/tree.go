package store

import (
	"bytes"
	"os"
	"slices"
	"sync"
)

// A tree is the pages of one bbolt commit, read with plain reads and checked as they are followed.
//
// bbolt itself does not serve for reading. It would lock writers out, and it trusts every page: a wrong
// pointer can send it into endless recursion. A tree needs no lock, but its pages may be overwritten
// once there is a later commit. So what it gives counts only if [handle.view] finds none afterwards.
type tree struct {
	file     *os.File
	pageSize int64
	metas    [metaPages]meta // as they were when it was loaded
	newest   int             // the index of its own
	pages    uint64
	freelist page     // zero if the file has none
	free     []uint64 // sorted

	mu    sync.Mutex
	nodes map[uint64]*node // a cache
}

const (
	cachedNodes = 128
	maxDepth    = 32 // a deeper path is a cycle
)

// load reads what the meta pages say, and the free list.
func (t *tree) load() (err error) {
	if t.newest, err = newestMeta(&t.metas); err != nil {
		return err
	}
	t.pages = t.meta().pages()
	info, err := t.file.Stat()
	if err != nil {
		return err
	}
	if uint64(info.Size()/t.pageSize) < t.pages {
		return Damaged("it is cut short: %d of its %d bytes are left", info.Size(), t.size())
	}
	t.nodes = map[uint64]*node{}
	if t.meta().freelist() == noFreelist {
		return nil
	}
	return t.loadFreelist(t.meta().freelist())
}

func (t *tree) meta() *meta { return &t.metas[t.newest] }

func (t *tree) size() int64 { return int64(t.pages) * t.pageSize }

func (t *tree) extentOf(id, pages uint64) extent {
	return extent{int64(id) * t.pageSize, int64(id+pages) * t.pageSize}
}

func (t *tree) read(e extent) ([]byte, error) {
	data := make([]byte, e.size())
	_, err := t.file.ReadAt(data, e.from)
	return data, err
}

func (t *tree) loadFreelist(id uint64) (err error) {
	if t.freelist, err = t.readPage(id); err != nil {
		return err
	}
	p := t.freelist
	from, count := p.from+pageHeaderSize, p.count()
	if count == 0xFFFF { // the real count comes first
		from, count = from+8, int64(min(native.Uint64(p.start[pageHeaderSize:]), t.pages))
	}
	if p.flags() != freelistPage || from+8*count > p.end {
		return badPage(id, "is no free list")
	}
	ids, err := t.readIn(p, extent{from, from + 8*count})
	if err != nil {
		return err
	}
	t.free = make([]uint64, count)
	for i := range t.free {
		t.free[i] = native.Uint64(ids[8*i:])
		if t.free[i] < metaPages || t.free[i] >= t.pages || i > 0 && t.free[i] <= t.free[i-1] {
			return badPage(id, "lists a wrong page as free")
		}
	}
	return nil
}

// node returns the node at a page that is in use. A free page may hold an earlier version of it, which would pass every other check.
func (t *tree) node(id uint64) (*node, error) {
	t.mu.Lock()
	n := t.nodes[id]
	t.mu.Unlock()
	if n != nil {
		return n, nil
	}
	p, err := t.readPage(id)
	if err != nil {
		return nil, err
	}
	if i, _ := slices.BinarySearch(t.free, id); i < len(t.free) && int64(t.free[i])*t.pageSize < p.end {
		return nil, badPage(t.free[i], "is both free and in use")
	}
	if n, err = t.parseNode(p); err != nil {
		return nil, err
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	if len(t.nodes) >= cachedNodes {
		clear(t.nodes)
	}
	t.nodes[id] = n
	return n, nil
}

// A subtree is a node with the range of keys that its parents give it: from low, and before high. A nil key is no bound.
type subtree struct {
	*node
	low, high []byte
}

// child follows a pointer of a branch. bbolt files each child under its first key.
func (t *tree) child(parent subtree, i int) (subtree, error) {
	n, err := t.node(parent.children[i])
	if err != nil {
		return subtree{}, err
	}
	s := subtree{n, parent.low, parent.high}
	if i > 0 {
		s.low = parent.keys[i]
	}
	if i+1 < len(parent.keys) {
		s.high = parent.keys[i+1]
	}
	if len(n.keys) == 0 || !bytes.Equal(n.keys[0], parent.keys[i]) || s.high != nil && bytes.Compare(n.keys[len(n.keys)-1], s.high) >= 0 {
		return subtree{}, badPage(n.id, "has other keys than its parent says")
	}
	return s, nil
}

// path returns the nodes from a root down to the leaf in whose range key lies.
func (t *tree) path(root *node, key []byte) ([]subtree, error) {
	path := []subtree{{node: root}}
	for s := path[0]; !s.isLeaf(); path = append(path, s) {
		if len(path) > maxDepth {
			return nil, badPage(s.id, "leads to itself")
		}
		i, found := slices.BinarySearchFunc(s.keys, key, bytes.Compare)
		if !found {
			i = max(i-1, 0)
		}
		var err error
		if s, err = t.child(s, i); err != nil {
			return nil, err
		}
	}
	return path, nil
}

// find returns the leaf in whose range key lies, and where the value of key is. That is empty if it has none.
func (t *tree) find(root *node, key []byte) (leaf subtree, value extent, err error) {
	path, err := t.path(root, key)
	if err != nil {
		return subtree{}, extent{}, err
	}
	leaf = path[len(path)-1]
	if i, found := slices.BinarySearchFunc(leaf.keys, key, bytes.Compare); found {
		value = leaf.values[i]
	}
	return leaf, value, nil
}

// bucket returns the root of a bucket, or nil if there is none of that name.
func (t *tree) bucket(name []byte) (*node, error) {
	top, err := t.node(t.meta().root())
	if err != nil {
		return nil, err
	}
	leaf, at, err := t.find(top, name)
	if err != nil || at.size() == 0 {
		return nil, err
	}
	value, err := t.readIn(leaf.page, at)
	switch {
	case err != nil:
		return nil, err
	case leaf.buckets == len(leaf.keys) && len(value) == bucketSize:
		return t.node(native.Uint64(value))
	case leaf.buckets == len(leaf.keys) && len(value) >= bucketSize+pageHeaderSize && native.Uint64(value) == 0:
		return t.parseNode(page{extent: extent{at.from + bucketSize, at.end}, start: value[bucketSize:]})
	}
	return nil, badPage(leaf.id, "has a malformed bucket")
}

// requireBucket is bucket for one that every database has.
func (t *tree) requireBucket(name []byte) (*node, error) {
	root, err := t.bucket(name)
	if err == nil && root == nil {
		return nil, Damaged("its bucket %s is missing", name)
	}
	return root, err
}
