// Package source gives the explorer its data, and searches it without writing to the user's database.
//
// The user's database is opened read-only for each request, so that each sees its latest state. A search goes to a
// private database: a copy of the user's, or the temporary one into which contact files were read. The result sets found
// there answer like stored ones, for as long as the user's database is the one that was copied.
package source

import (
	"context"
	"sync"

	"github.com/tplexdb/tplex/db"
)

// A Source is safe for concurrent use, except that searches must take turns.
type Source struct {
	path    string // of the user's database; empty if there is only the private one
	options db.Options

	mu      sync.Mutex
	private *private       // nil until the user's database is first searched
	found   []db.ResultSet // what searches have completed in it
}

// Database returns the Source of the database at path. The options apply to it and to its copy.
func Database(path string, options db.Options) *Source {
	return &Source{path: path, options: options}
}

// Temporary returns the Source of a database that it may write to. The caller still has to close that.
func Temporary(d *db.DB) *Source { return &Source{private: &private{DB: d}} }

// IsTemporary reports whether there is no database of the user's.
func (s *Source) IsTemporary() bool { return s.path == "" }

// Close removes the private copy. A search that is under way must have been cancelled.
func (s *Source) Close() error {
	if s.IsTemporary() {
		return nil
	}
	return s.replacePrivate(nil)
}

// Open returns the data as it is now. It stays the same until the handle is closed.
func (s *Source) Open(ctx context.Context) (*Handle, error) {
	handle := &Handle{}
	s.mu.Lock()
	handle.private = s.private
	found := s.found
	s.mu.Unlock()

	if err := handle.open(ctx, s); err != nil {
		handle.Close()
		return nil, err
	}
	handle.list(found)
	return handle, nil
}

// replacePrivate closes the private copy, if there is one, and forgets what was found in it.
func (s *Source) replacePrivate(next *private) error {
	s.mu.Lock()
	previous := s.private
	s.private = next
	s.found = nil
	s.mu.Unlock()
	if previous == nil {
		return nil
	}
	return previous.remove()
}
