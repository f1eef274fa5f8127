package store

import (
	"errors"
	"hash/fnv"
	"io"
	"os"
)

// The layout of bbolt's two meta pages. Commits write them in turn, each after all other pages that it needs.
const (
	metaPages   = 2
	boltMagic   = 0xED0CDAED
	boltVersion = 2
	minPageSize = 1 << 10
	maxPageSize = 64 << 10
	noFreelist  = 1<<64 - 1
)

// A meta is the content of a meta page, after its header.
type meta [64]byte

func (m *meta) pageSize() int64  { return int64(native.Uint32(m[8:])) }
func (m *meta) root() uint64     { return native.Uint64(m[16:]) }
func (m *meta) freelist() uint64 { return native.Uint64(m[32:]) }
func (m *meta) pages() uint64    { return native.Uint64(m[40:]) }
func (m *meta) commit() uint64   { return native.Uint64(m[48:]) }

func (m *meta) isValid() bool {
	sum := fnv.New64a()
	_, _ = sum.Write(m[:56])
	return native.Uint32(m[:]) == boltMagic && native.Uint32(m[4:]) == boltVersion && native.Uint64(m[56:]) == sum.Sum64()
}

// readMeta reads the meta page at an offset. Beyond the end of the file that is an invalid one.
func readMeta(file *os.File, offset int64) (m meta, err error) {
	if _, err = file.ReadAt(m[:], offset+pageHeaderSize); errors.Is(err, io.EOF) {
		return meta{}, nil
	}
	return m, err
}

func readMetas(file *os.File, pageSize int64) (metas [metaPages]meta, err error) {
	for i := range metas {
		if metas[i], err = readMeta(file, int64(i)*pageSize); err != nil {
			break
		}
	}
	return metas, err
}

// newestMeta returns the index of the valid meta page with the later commit.
func newestMeta(metas *[metaPages]meta) (int, error) {
	switch first, second := &metas[0], &metas[1]; {
	case second.isValid() && (!first.isValid() || second.commit() > first.commit()):
		return 1, nil
	case first.isValid():
		return 0, nil
	}
	return 0, Damaged("it is cut short, or its first pages are unreadable")
}

// pageSizeOf returns what a valid meta page says. Without one, it returns the size that a new file gets.
func pageSizeOf(file *os.File) int64 {
	for at := int64(0); at <= maxPageSize; at = max(2*at, minPageSize) {
		if m, _ := readMeta(file, at); m.isValid() && m.pageSize() >= minPageSize && m.pageSize() <= maxPageSize {
			return m.pageSize()
		}
	}
	return int64(os.Getpagesize())
}

// hasMetaPage reports whether either meta page shows in the first bytes of a file.
func hasMetaPage(start []byte) bool {
	for at := 0; at+pageHeaderSize+4 <= len(start); at = max(2*at, minPageSize) {
		if native.Uint32(start[at+pageHeaderSize:]) == boltMagic {
			return true
		}
	}
	return false
}
