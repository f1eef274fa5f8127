package db

import (
	"context"
	"errors"
	"slices"

	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/query"
)

// Refreshed says what a search did to a result set.
type Refreshed struct {
	ResultSet
	Searched       bool  // false if the set was current already
	Added, Removed int64 // stored plexes
}

// Enumerate finds the plexes of p and stores them as a result set, which later changes keep current.
// An interrupted call, or a killed one, resumes when it is repeated.
//
// There is one result set for a Δ, k and padding, and once it has been complete its minimums never rise:
// to raise one, drop the set first. It is searched afresh only if p has a lower minimum or names an
// algorithm, and it then answers as before until its [ResultSet.Replacement] is complete.
func (d *DB) Enumerate(ctx context.Context, p Params) (r Refreshed, err error) {
	if p, err = p.complete(); err != nil {
		return Refreshed{}, err
	}
	err = d.write(ctx, func(c *change) error {
		earlier := c.unfinishedParams(p)
		set := c.setToSearch(p)
		if isReady(set) {
			r = Refreshed{ResultSet: c.describe(set)}
			return nil
		}
		r, err = c.finish(set, p.BronKerbosch)
		if errors.Is(err, ErrTooManyPlexes) && stateOf(set) == Unfinished {
			return errors.Join(err, c.giveUp(set, earlier))
		}
		return err
	})
	return r, err
}

// isReady reports whether a set answers queries, and has no work pending.
func isReady(set *query.Set) bool { return set.Finished && stateOf(set) == Current }

// setToSearch returns the set that holds all plexes of p once its pending work is done.
func (m *manifest) setToSearch(p Params) *query.Set {
	old := m.find(p)
	if old == nil || !old.Finished { // it answers nothing yet, so nothing is lost with its minimums
		return m.begin(p, old, false)
	}
	if p.BronKerbosch == nil && m.findsAllOf(paramsOf(old), p) {
		return old
	}
	p.MinSize = min(p.MinSize, old.MinSize)
	p.MinDuration = min(p.MinDuration, old.MinDuration)
	return m.begin(p, m.findReplacement(p), true)
}

// findsAllOf reports whether a search finds all plexes of another one with the same Δ, k and padding.
func (m *manifest) findsAllOf(p, other Params) bool {
	_, shortest := temporal.Frames(m.Index.Lifetime(), p.Delta, p.Pad)
	return p.MinSize <= other.MinSize && p.MinDuration <= max(other.MinDuration, shortest)
}

// begin returns an unfinished set for p. If begun is not nil, it is reused, and resumes if its minimums are the same.
func (m *manifest) begin(p Params, begun *query.Set, replacement bool) *query.Set {
	if begun == nil {
		begun = &query.Set{Delta: p.Delta, K: p.K, Pad: p.Pad, Replacement: replacement}
		m.Sets = append(m.Sets, begun)
	}
	if begun.MinSize != p.MinSize || begun.MinDuration != p.MinDuration || p.BronKerbosch != nil {
		begun.MinSize, begun.MinDuration = p.MinSize, p.MinDuration
		begun.Restart(m.Index.Lifetime())
	}
	return begun
}

// unfinishedParams returns the parameters of an interrupted enumeration with the Δ, k and padding of p, or zero ones.
func (m *manifest) unfinishedParams(p Params) Params {
	if set := m.findUnfinished(p); set != nil {
		return paramsOf(set)
	}
	return Params{}
}

// giveUp removes the checkpoints of a search that found too many plexes. An unfinished set
// that an earlier call left, with the earlier parameters, stays unless those checkpoints have replaced it.
func (c *change) giveUp(set *query.Set, earlier Params) error {
	if err := c.rollback(); err != nil {
		return err
	}
	saved := c.findUnfinished(paramsOf(set))
	if saved == nil || paramsOf(saved) == earlier {
		return nil
	}
	return c.drop(saved)
}

// finish does the pending work of a set and commits it. A replacement then takes its place.
func (c *change) finish(set *query.Set, algorithm *BronKerbosch) (Refreshed, error) {
	added, removed, err := c.update(set, algorithm)
	if err != nil {
		return c.searchedSet(set, added, removed), err
	}
	return c.activate(set, added, removed)
}

// activate lets a set answer queries, once all its plexes have been committed.
func (c *change) activate(set *query.Set, added, removed int64) (Refreshed, error) {
	if set.Replacement {
		return c.promote(set)
	}
	return c.searchedSet(set, added, removed), nil
}

func (m *manifest) searchedSet(set *query.Set, added, removed int64) Refreshed {
	return Refreshed{ResultSet: m.describe(set), Searched: true, Added: added, Removed: removed}
}

// promote puts a finished replacement in the place of the set that it replaces, and commits that.
func (c *change) promote(set *query.Set) (Refreshed, error) {
	balance := set.Plexes
	if old := c.find(paramsOf(set)); old != nil {
		if err := c.free(old); err != nil {
			return Refreshed{}, err
		}
		balance -= old.Plexes
		c.unlist(set)
		c.Sets[slices.Index(c.Sets, old)] = set
	}
	set.Replacement = false
	// The new set has all that a current old one has. Of a stale one, only the balance is known.
	r := c.searchedSet(set, max(balance, 0), max(-balance, 0))
	return r, c.commit()
}
