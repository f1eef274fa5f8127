package db

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/query"
)

// An Origin says where a [Selection] gets its plexes. There are three kinds:
//
//   - [Params] name a search. A current result set that has all that is asked for is read in its place.
//   - A [Selector] names a stored result set, which must be able to answer.
//   - [Selector.OrSearch] names a stored result set, and falls back on a search.
type Origin interface {
	// resolve returns the search, and the stored set that has all of its plexes that f selects, or nil.
	resolve(s *state, f Filter) (Params, *query.Set, error)
}

func (p Params) resolve(s *state, f Filter) (Params, *query.Set, error) {
	p, err := p.complete()
	if err != nil {
		return p, nil, err
	}
	set := s.find(p)
	if p.BronKerbosch != nil || set == nil || stateOf(set) != Current {
		return p, nil, nil
	}
	needed := p
	needed.MinSize = max(p.MinSize, f.MinSize)
	needed.MinDuration = max(p.MinDuration, *cmp.Or(f.MinDuration, new(int64)))
	if !s.findsAllOf(paramsOf(set), needed) {
		return p, nil, nil
	}
	return p, set, nil
}

func (s Selector) resolve(in *state, f Filter) (Params, *query.Set, error) {
	set, err := in.choose(s.Answering)
	if err != nil {
		return Params{}, nil, err
	}
	p := paramsOf(set)
	if !set.Current() {
		return p, nil, fmt.Errorf("%w: it is %s", ErrNotCurrent, stateOf(set))
	}
	_, delta := temporal.Frames(in.Index.Lifetime(), p.Delta, p.Pad)
	return p, set, in.checkFloors(f, p, delta)
}

// OrSearch returns the [Origin] that reads the result set that s chooses, and searches if none can answer.
// It searches only if s has a Delta, or all contacts have one time and so need none.
// What s and the filter leave open is then that of the set that fits, or else the default.
func (s Selector) OrSearch() Origin { return storedOrSearched{s} }

type storedOrSearched struct{ Selector }

func (o storedOrSearched) resolve(s *state, f Filter) (Params, *query.Set, error) {
	p, set, err := o.Selector.resolve(s, f)
	static := s.Index.Contacts > 0 && s.Index.First == s.Index.Last
	if err == nil || errors.Is(err, ErrAmbiguous) || o.Delta == nil && !static {
		return p, set, err
	}
	if errors.Is(err, ErrNoResultSet) {
		p = Params{Delta: *cmp.Or(o.Delta, new(int64)), K: cmp.Or(o.K, DefaultK), Pad: o.Pad != nil && *o.Pad}
	}
	p.MinSize = cmp.Or(f.MinSize, p.MinSize)
	p.MinDuration = *cmp.Or(f.MinDuration, &p.MinDuration)
	return p.resolve(s, f)
}
