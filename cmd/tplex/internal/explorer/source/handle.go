package source

import (
	"context"
	"fmt"
	"os"
	"slices"

	"github.com/tplexdb/tplex/db"
)

// A Set is a result set that the page can ask about.
type Set struct {
	db.ResultSet
	Temporary bool // it is in the private database; it is stale if the user's has changed since it was copied
}

// A Handle is the data, opened for one request.
type Handle struct {
	DB   *db.DB  // where to ask; [Handle.Select] may change it
	Info db.Info // for result sets, see Sets
	Sets []Set   // one for each Δ, k and padding

	original *db.DB // the user's; nil if there is none, or it has been released
	version  version
	stored   []db.ResultSet
	private  *private
}

func (h *Handle) open(ctx context.Context, s *Source) (err error) {
	if s.IsTemporary() {
		h.DB = h.private.DB
		h.Info, err = h.DB.Info(ctx)
		return err
	}
	file, _ := os.Stat(s.path) // first, so that a change in between counts as later; Open tells what is wrong
	options := s.options
	options.ReadOnly = true
	if h.original, err = db.Open(s.path, options); err != nil {
		return err
	}
	h.DB = h.original
	if h.Info, err = h.DB.Info(ctx); err != nil {
		return err
	}
	h.stored = h.Info.ResultSets
	h.version = version{file, h.Info.Contacts}
	return nil
}

// Close releases the user's database. It may be called more than once.
func (h *Handle) Close() {
	if h.original != nil {
		_ = h.original.Close() // nothing was written
		h.original = nil
	}
}

func (h *Handle) privateIsCurrent() bool {
	return h.private != nil && h.private.version.equal(h.version)
}

// list fills in Sets. A current set that was found here takes the place of its stored twin,
// which would not have been searched again if it had been enough.
func (h *Handle) list(found []db.ResultSet) {
	for _, set := range h.stored {
		h.Sets = append(h.Sets, Set{ResultSet: set})
	}
	for _, set := range found {
		if !h.privateIsCurrent() {
			set.State = db.Stale
		}
		twin := slices.IndexFunc(h.stored, sameKeyAs(set.Params))
		switch {
		case twin < 0:
			h.Sets = append(h.Sets, Set{set, true})
		case set.State == db.Current:
			h.Sets[twin] = Set{set, true}
		}
	}
}

// sameKeyAs returns a test for the result set with the Δ, k and padding of p.
func sameKeyAs(p db.Params) func(db.ResultSet) bool {
	return func(set db.ResultSet) bool { return set.Delta == p.Delta && set.K == p.K && set.Pad == p.Pad }
}

// Select makes DB the database that has the selected result set, and returns the selector to use there.
// Stored sets are tried first, so that no search makes a selector ambiguous that has worked before.
func (h *Handle) Select(selector db.Selector) (db.Selector, error) {
	fitting := selector.Answering(h.stored)
	if len(fitting) == 0 {
		var all []db.ResultSet
		for _, set := range h.Sets {
			all = append(all, set.ResultSet)
		}
		fitting = selector.Answering(all)
	}
	switch {
	case len(fitting) == 0:
		return selector, db.ErrNoResultSet
	case len(fitting) > 1:
		return selector, db.ErrAmbiguous
	}
	set, _ := h.setWithKey(fitting[0].Params)
	if !set.Temporary {
		return set.Selector(), nil
	}
	if set.State != db.Current {
		return selector, fmt.Errorf("%w: the database has changed since it was searched", db.ErrNotCurrent)
	}
	h.Close()
	h.DB = h.private.DB
	return set.Selector(), nil
}

func (h *Handle) setWithKey(p db.Params) (_ Set, ok bool) {
	for _, set := range h.Sets {
		if sameKeyAs(p)(set.ResultSet) {
			return set, true
		}
	}
	return Set{}, false
}
