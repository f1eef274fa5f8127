package db

import (
	"bytes"
	"cmp"
	"slices"
	"time"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/tplexdb/tplex/index"
	"github.com/tplexdb/tplex/internal/store"
	"github.com/tplexdb/tplex/migrations"
	"github.com/tplexdb/tplex/query"
	"github.com/tplexdb/tplex/sightings"
)

// A manifest is the root of the file: it names everything else.
type manifest struct {
	Dates bool          `msgpack:"dates"`
	Unit  time.Duration `msgpack:"unit"` // 0 until the first ingest
	Tick  time.Duration `msgpack:"tick"`
	Index index.Root    `msgpack:"index"`
	Sets  []*query.Set  `msgpack:"sets"`

	Sighted sightings.Root `msgpack:"sightings,omitempty"`
}

func decodeManifest(root []byte) (manifest, error) {
	var m manifest
	if len(root) == 0 {
		return m, nil
	}
	malformed := store.Damaged("its root is malformed")
	// Skipping it first proves every length in it, which the decoder would otherwise allocate on trust.
	if err := msgpack.NewDecoder(bytes.NewReader(root)).Skip(); err != nil {
		return manifest{}, malformed
	}
	if err := msgpack.Unmarshal(root, &m); err != nil {
		return manifest{}, malformed
	}
	if m.clock().validate() != nil || slices.Contains(m.Sets, nil) {
		return manifest{}, malformed
	}
	return m, nil
}

// format returns the oldest format that can hold m, so that as many releases as possible can read it.
func (m *manifest) format() int {
	if m.Sighted.Count > 0 {
		return max(migrations.Oldest(), migrations.Sightings)
	}
	if m.Index.Presence != 0 || slices.ContainsFunc(m.Sets, func(s *query.Set) bool { return s.Replacement }) {
		return max(migrations.Oldest(), migrations.Slabs)
	}
	return migrations.Oldest()
}

func (m *manifest) clock() Clock { return cmp.Or(Clock{m.Dates, m.Unit, m.Tick}, wholeSeconds) }

// find returns the result set with the Δ, k and padding of p, or nil.
func (m *manifest) find(p Params) *query.Set { return m.findSet(p, false) }

// findReplacement returns the set that is to take the place of that one, or nil.
func (m *manifest) findReplacement(p Params) *query.Set { return m.findSet(p, true) }

// findUnfinished returns the set or the replacement for p whose first enumeration was interrupted, or nil.
func (m *manifest) findUnfinished(p Params) *query.Set {
	set := cmp.Or(m.findReplacement(p), m.find(p))
	if set == nil || stateOf(set) != Unfinished {
		return nil
	}
	return set
}

func (m *manifest) findSet(p Params, replacement bool) *query.Set {
	for _, set := range m.Sets {
		if set.Delta == p.Delta && set.K == p.K && set.Pad == p.Pad && set.Replacement == replacement {
			return set
		}
	}
	return nil
}

// choose returns the one result set that narrow keeps, which is [Selector.Fitting] or [Selector.Answering].
func (m *manifest) choose(narrow func([]ResultSet) []ResultSet) (*query.Set, error) {
	switch fitting := narrow(m.resultSets()); len(fitting) {
	case 0:
		return nil, ErrNoResultSet
	case 1:
		return m.find(fitting[0].Params), nil
	}
	return nil, ErrAmbiguous
}

func (m *manifest) resultSets() (sets []ResultSet) {
	for _, set := range m.Sets {
		if !set.Replacement {
			sets = append(sets, m.describe(set))
		}
	}
	return sets
}

func (m *manifest) describe(set *query.Set) ResultSet {
	r := ResultSet{Params: paramsOf(set), Stored: set.Plexes, State: stateOf(set)}
	if next := m.findReplacement(r.Params); next != nil && next != set {
		r.Replacement = new(m.describe(next))
	}
	return r
}

func paramsOf(set *query.Set) Params {
	return Params{Delta: set.Delta, K: set.K, Pad: set.Pad, MinSize: set.MinSize, MinDuration: set.MinDuration}
}

func stateOf(set *query.Set) State {
	switch {
	case set.Replacement:
		return Unfinished
	case set.Current():
		return Current
	case set.Finished:
		return Stale
	}
	return Unfinished
}
