package store

import (
	"errors"
	"fmt"
)

// A Snapshot is one state of the database. It stays readable, whatever is written, until it is released.
type Snapshot struct {
	file       *File
	head       head
	generation uint64
	released   bool // guarded by file.mu
}

// Snapshot pins the current state.
func (f *File) Snapshot() (s *Snapshot, err error) {
	err = f.use(func(*handle) error {
		f.mu.Lock()
		defer f.mu.Unlock()
		s = f.pin(f.head, f.generation)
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
		again = f.pin(s.head, s.generation)
		return nil
	})
	return again, err
}

// pin must be called with f.mu held.
func (f *File) pin(h head, generation uint64) *Snapshot {
	f.pins[generation]++
	return &Snapshot{file: f, head: h, generation: generation}
}

// Root returns the root of the state, which is empty in a new database.
func (s *Snapshot) Root() []byte { return s.head.root }

// Get returns a copy of a blob.
func (s *Snapshot) Get(id ID) ([]byte, error) {
	data, err := s.file.Get(id)
	if errors.Is(err, ErrDamaged) && s.predatesLock() {
		return nil, fmt.Errorf("%w, which changed it during a compaction", ErrLocked)
	}
	return data, err
}

// predatesLock reports whether the file was unlocked since s was taken, so that another process may have deleted its blobs.
func (s *Snapshot) predatesLock() bool {
	f := s.file
	f.mu.Lock()
	defer f.mu.Unlock()
	return s.generation < f.lockedSince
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
	f.pins[s.generation]--
	if f.pins[s.generation] == 0 {
		delete(f.pins, s.generation)
	}
}
