package store

import (
	"bytes"
	"encoding/binary"

	"go.etcd.io/bbolt"
)

// The layout of bbolt's pages.
const (
	pageHeaderSize = 16 // id (8), flags (2), count (2), further pages that it takes (4)
	elementSize    = 16 // in a branch: key offset (4), key size (4), child (8); in a leaf: flags, key offset, key size, value size (4 each)
	bucketSize     = 16 // root page (8), sequence (8); an inline page follows if the root is 0

	branchPage   = 0x01
	leafPage     = 0x02
	freelistPage = 0x10
)

var native = binary.NativeEndian

// An extent is the bytes of a file from one offset up to another.
type extent struct{ from, end int64 }

func (e extent) size() int64 { return e.end - e.from }

// A page is one of bbolt's, with the further pages that it takes.
type page struct {
	extent
	id    uint64
	start []byte // its first bytes, which hold the header and the elements
}

func (p page) flags() uint16 { return native.Uint16(p.start[8:]) }
func (p page) count() int64  { return int64(native.Uint16(p.start[10:])) }

func badPage(id uint64, problem string) error { return Damaged("page %d %s", id, problem) }

// A node is a branch or a leaf of a B+ tree.
type node struct {
	page
	used     int64 // bytes
	keys     [][]byte
	children []uint64 // of a branch
	values   []extent // of a leaf
	buckets  int      // the number of values that are buckets
}

func (n *node) isLeaf() bool { return n.flags() == leafPage }

// readPage returns a page that lies in the file and knows its own id.
func (t *tree) readPage(id uint64) (page, error) {
	if id < metaPages || id >= t.pages {
		return page{}, badPage(id, "lies outside the file")
	}
	first := t.extentOf(id, 1)
	start, err := t.read(first)
	if err != nil {
		return page{}, err
	}
	pages := 1 + uint64(native.Uint32(start[12:]))
	if native.Uint64(start) != id || pages > t.pages-id {
		return page{}, badPage(id, "has a wrong header")
	}
	return page{t.extentOf(id, pages), id, start}, nil
}

// readIn returns some bytes of a page, which the caller must not change.
func (t *tree) readIn(p page, e extent) ([]byte, error) {
	if e.end-p.from <= int64(len(p.start)) {
		return p.start[e.from-p.from : e.end-p.from], nil
	}
	return t.read(e)
}

// parseNode reads the keys of a page. Pages have no checksums, but bbolt leaves no gaps in them and
// gives them no more room than they need. So a wrong count, offset or size does not add up.
func (t *tree) parseNode(p page) (*node, error) {
	n := &node{page: p, used: pageHeaderSize + p.count()*elementSize}
	if n.used > int64(len(p.start)) || !n.isLeaf() && (p.flags() != branchPage || p.count() == 0) {
		return nil, badPage(p.id, "has a wrong header")
	}
	n.keys = make([][]byte, 0, p.count())
	for i := range p.count() {
		if err := t.parseElement(n, pageHeaderSize+i*elementSize); err != nil {
			return nil, err
		}
	}
	if p.size()-n.used >= t.pageSize {
		return nil, badPage(p.id, "is longer than its content")
	}
	return n, nil
}

func (t *tree) parseElement(n *node, at int64) error {
	field := func(i int64) int64 { return int64(native.Uint32(n.start[at+4*i:])) }
	offset, keySize, valueSize := field(0), field(1), int64(0)
	if n.isLeaf() {
		offset, keySize, valueSize = field(1), field(2), field(3)
	}
	if at+offset != n.used || keySize == 0 || keySize > bbolt.MaxKeySize || keySize+valueSize > n.size()-n.used {
		return badPage(n.id, "has a wrong offset or size")
	}
	keyEnd := n.from + n.used + keySize
	key, err := t.readIn(n.page, extent{keyEnd - keySize, keyEnd})
	if err != nil {
		return err
	}
	if len(n.keys) > 0 && bytes.Compare(n.keys[len(n.keys)-1], key) >= 0 {
		return badPage(n.id, "has keys out of order")
	}
	n.keys = append(n.keys, key)
	n.used += keySize + valueSize
	if !n.isLeaf() {
		n.children = append(n.children, native.Uint64(n.start[at+8:]))
		return nil
	}
	n.values = append(n.values, extent{keyEnd, keyEnd + valueSize})
	if field(0) != 0 {
		n.buckets++
	}
	return nil
}
