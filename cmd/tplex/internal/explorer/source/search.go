package source

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/tplexdb/tplex/db"
)

// maxSearches is how many result sets of searches the private database keeps. A further one drops the oldest.
const maxSearches = 8

// Search returns a result set with the plexes of p: one that exists already, or else a temporary one that it finds.
// A search that was cancelled resumes when it is repeated.
func (s *Source) Search(ctx context.Context, p db.Params) (Set, error) {
	handle, err := s.Open(ctx)
	if err != nil {
		return Set{}, err
	}
	defer handle.Close()
	if set, ok := handle.setWithKey(p); ok && set.suffices(p) {
		return set, nil
	}
	private, err := s.currentPrivate(ctx, handle)
	if err != nil {
		return Set{}, err
	}
	handle.Close()

	if err := s.makeRoom(ctx, private, p); err != nil {
		return Set{}, err
	}
	refreshed, err := private.Enumerate(ctx, p)
	if err != nil {
		return Set{}, err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.found = append(without(s.found, p), refreshed.ResultSet)
	return Set{refreshed.ResultSet, true}, nil
}

func (s Set) suffices(p db.Params) bool {
	return s.State == db.Current && s.MinSize <= cmp.Or(p.MinSize, db.DefaultMinSize(p.K)) && s.MinDuration <= p.MinDuration
}

// currentPrivate returns a private database with the contacts of the handle.
func (s *Source) currentPrivate(ctx context.Context, handle *Handle) (*private, error) {
	if handle.privateIsCurrent() {
		return handle.private, nil
	}
	if err := s.replacePrivate(nil); err != nil { // first, so that the disk never holds two copies
		return nil, err
	}
	if s.options.Progress != nil {
		s.options.Progress(db.Progress{Stage: "copying the database", Share: -1})
	}
	private, err := copyOf(ctx, handle, s.options)
	if err != nil {
		return nil, err
	}
	return private, s.replacePrivate(private)
}

// makeRoom notes a search, and drops the oldest if there are then too many.
func (s *Source) makeRoom(ctx context.Context, private *private, p db.Params) error {
	private.searched = append(without(private.searched, p), db.ResultSet{Params: p})
	if len(private.searched) <= maxSearches {
		return nil
	}
	oldest := private.searched[0].Params
	s.mu.Lock()
	s.found = without(s.found, oldest)
	s.mu.Unlock()
	if _, err := private.Drop(ctx, oldest.Selector()); err != nil && !errors.Is(err, db.ErrNoResultSet) {
		return err
	}
	private.searched = private.searched[1:]
	return nil
}

// without returns a new list, since handles may be reading the old one.
func without(sets []db.ResultSet, p db.Params) []db.ResultSet {
	return slices.DeleteFunc(slices.Clone(sets), sameKeyAs(p))
}
