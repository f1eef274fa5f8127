package spill

import (
	"unsafe"

	"github.com/edsrzf/mmap-go"
)

// A Space holds large arrays. Those that fit its budget are ordinary slices. Each of the others lies in a
// mapped temporary file, of which the system keeps in memory what is in use and what it has room for.
//
// The items must hold no pointers, since the garbage collector does not look into a file. A Space
// is not safe for concurrent use. It must be closed, and none of its arrays may be touched after that.
type Space struct {
	dir    string
	bytes  int64
	free   int64
	mapped map[unsafe.Pointer]*mapping // by first byte
}

type mapping struct {
	file  *tempFile
	bytes mmap.MMap
}

// NewSpace returns a Space with a budget of bytes in memory, and files under dir or the system's default if that is empty.
func NewSpace(bytes int64, dir string) *Space {
	return &Space{dir: dir, bytes: bytes, free: bytes, mapped: map[unsafe.Pointer]*mapping{}}
}

// Bytes returns the memory that the Space was given.
func (s *Space) Bytes() int64 { return s.bytes }

// Make returns an array of n zero items.
func Make[T any](s *Space, n int) ([]T, error) {
	items, err := Reserve[T](s, nil, n)
	if err != nil {
		return nil, err
	}
	return items[:n], nil
}

// Grow returns an array of the Space with the items, which may be nil, and room for more. The old array must not be used again.
func Grow[T any](s *Space, items []T, more int) ([]T, error) {
	if len(items)+more <= cap(items) {
		return items, nil
	}
	return Reserve(s, items, max(len(items)+more, cap(items)+cap(items)/2))
}

// Reserve is Grow to an exact capacity.
func Reserve[T any](s *Space, items []T, capacity int) ([]T, error) {
	if capacity <= cap(items) {
		return items, nil
	}
	bytes := bytesOf[T](capacity)
	if m := s.mapped[start(items)]; m != nil { // a file grows without being copied
		delete(s.mapped, start(items))
		return mapArray[T](s, m, len(items), capacity)
	}
	defer Free(s, items)
	if bytes <= s.free {
		s.free -= bytes
		larger := make([]T, 0, capacity)
		adviseHugePages(unsafe.Slice((*byte)(start(larger)), bytes))
		return append(larger, items...), nil
	}
	file, err := createTempFile(s.dir)
	if err != nil {
		return nil, err
	}
	moved, err := mapArray[T](s, &mapping{file: file}, 0, capacity)
	if err != nil {
		return nil, err
	}
	return append(moved, items...), nil
}

// Free gives back an array of the Space.
func Free[T any](s *Space, items []T) {
	m := s.mapped[start(items)]
	if m == nil {
		s.free += bytesOf[T](cap(items))
		return
	}
	delete(s.mapped, start(items))
	m.remove()
}

// IsMapped reports whether an array of the Space lies in a file.
func IsMapped[T any](s *Space, items []T) bool { return s.mapped[start(items)] != nil }

// Close removes the files.
func (s *Space) Close() {
	for _, m := range s.mapped {
		m.remove()
	}
	clear(s.mapped)
}

func start[T any](items []T) unsafe.Pointer { return unsafe.Pointer(unsafe.SliceData(items)) }

func bytesOf[T any](n int) int64 {
	var item T
	return int64(n) * int64(unsafe.Sizeof(item))
}

// mapArray makes a file large enough for an array, and returns that. If it fails, it removes the file.
func mapArray[T any](s *Space, m *mapping, length, capacity int) ([]T, error) {
	if err := m.extend(bytesOf[T](capacity)); err != nil {
		m.remove()
		return nil, spillError(err)
	}
	first := start(m.bytes)
	s.mapped[first] = m
	return unsafe.Slice((*T)(first), capacity)[:length], nil
}

// extend claims the room on the disk at once. To run out of it while writing to the map would kill the process.
func (m *mapping) extend(size int64) (err error) {
	before := int64(len(m.bytes))
	m.unmap()
	if err := writeZeros(m.file, before, size); err != nil {
		return err
	}
	m.bytes, err = mmap.Map(m.file.File, mmap.RDWR, 0)
	return err
}

func (m *mapping) unmap() {
	if m.bytes != nil {
		_ = m.bytes.Unmap()
	}
}

func (m *mapping) remove() {
	m.unmap()
	m.file.remove()
}

// writeZeros fills a file from one offset up to another.
func writeZeros(f *tempFile, from, end int64) error {
	zeros := make([]byte, min(end-from, writeBytes))
	for ; from < end; from += writeBytes {
		if _, err := f.WriteAt(zeros[:min(end-from, writeBytes)], from); err != nil {
			return err
		}
	}
	return nil
}
