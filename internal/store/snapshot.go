package store

import (
	"bytes"
	"errors"
	"fmt"
)

// A Snapshot is one state of the database. It stays readable, whatever is written, until it is released.
type Snapshot struct {
	file     *File
	head     head
	released bool // guarded by file.mu
}

// Snapshot pins the current state.
func (f *File) Snapshot() (s *Snapshot, err error) {
	err = f.use(func(*handle) error {
		f.mu.Lock()
		defer f.mu.Unlock()
		s = f.pin(f.head)
		return nil
	})
	return s, err
}

// Snapshot pins the state of s once more, to be released on its own.
func (s *Snapshot) Snapshot() (again *Snapshot, err error) {
	f := s.file
	err = f.use(func(*handle) error {
		f.mu.Lock()
		defer f.mu.Unlock()
		if s.released {
			return ErrClosed
		}
		again = f.pin(s.head)
		return nil
	})
	return again, err
}

// pin must be called with f.mu held.
func (f *File) pin(h head) *Snapshot {
	f.pins[h.next]++
	return &Snapshot{file: f, head: h}
}

// hasSnapshot reports whether a Snapshot has pinned the state with that next ID, or an earlier one.
func (f *File) hasSnapshot(next ID) bool {
	f.mu.Lock()
	defer f.mu.Unlock()
	for pinned := range f.pins {
		if pinned <= next {
			return true
		}
	}
	return false
}

// Root returns the root of the state, which is empty in a new database.
func (s *Snapshot) Root() []byte { return s.head.root }

// Get returns a copy of a blob.
func (s *Snapshot) Get(id ID) ([]byte, error) { return s.file.getIn(s.head, id) }

// getIn returns a blob of a pinned state. A writer that cannot see the pin may have deleted it, which is no damage.
func (f *File) getIn(pinned head, id ID) ([]byte, error) {
	data, err := f.Get(id)
	if !errors.Is(err, errMissing) {
		return data, err
	}
	return nil, f.use(func(h *handle) error {
		if last, headErr := h.readHead(f.accept); headErr != nil || bytes.Equal(last.root, pinned.root) {
			return err
		}
		return fmt.Errorf("%w, which changed it without regard to this reader: an older tplex, or one on another machine", ErrLocked)
	})
}

// Release unpins the state. A second call does nothing.
func (s *Snapshot) Release() {
	f := s.file
	f.mu.Lock()
	defer f.mu.Unlock()
	if s.released {
		return
	}
	s.released = true
	f.pins[s.head.next]--
	if f.pins[s.head.next] == 0 {
		delete(f.pins, s.head.next)
	}
}
