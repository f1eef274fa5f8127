package db

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/tplexdb/tplex/index"
	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/query"
)

// A Filter selects and orders plexes. The zero Filter takes all, in order of start, end and members.
// A label that no contact or sighting has is an [ErrUnknownVertex].
type Filter struct {
	Vertices  []string    // all of these are members
	AnyVertex []string    // at least one of these is
	Without   []string    // none of these is
	Where     []Attribute // for each of these, some member has it

	From, To *int64 // a window of time, both ends included; nil leaves that side open
	Window   Window // how a plex must relate to it

	// Minimums below those of the result set, or of the search, are an [ErrBelowFloor].
	MinSize     int    // 0 means all that there are
	MaxSize     int    // 0 means no limit
	MinDuration *int64 // nil means all that there are

	MinIsolation float64 // from 0 to 1; see [Measures.Isolation]

	// Distinct hides the variants of a plex. It goes through the plexes that the fields above select
	// by falling person-time, and keeps one unless more than the share MaxOverlap of its person-time
	// lies in plexes kept before it. The person-time of a plex is its pairs of a member and a tick.
	// That is a sample, which can drop people; [Selection.Gatherings] drops none.
	Distinct   bool
	MaxOverlap *float64 // from 0 to 1; nil means DefaultMaxOverlap

	Sort  Order
	Limit int64 // the most plexes, or companions or missing pairs; 0 means no limit

	// AnyTie lets any of the plexes that tie in Sort fill the Limit, which can be much quicker. Which ones do may differ
	// from call to call. Without a Limit, or in order of start, it changes nothing.
	AnyTie bool
}

// DefaultMaxOverlap is low enough to hide most variants of a plex, and high enough to keep the meeting after it.
const DefaultMaxOverlap = 0.25

// An Attribute is a name and a value, such as "class" and "3B".
type Attribute struct{ Name, Value string }

// A Window says how the time of a plex must relate to the window from [Filter.From] to [Filter.To].
type Window int

// The relations.
const (
	Overlap Window = iota // the plex shares some time with it
	Inside                // the plex lies within it
	Cover                 // the plex lasts throughout it
)

// An Order is a way to sort plexes. Ties stay in order of start, end and members.
type Order int

// The orders.
const (
	ByStart      = Order(query.ByStart)
	BySize       = Order(query.BySize)       // largest first
	ByDuration   = Order(query.BySpan)       // longest first
	ByPersonTime = Order(query.ByPersonTime) // first those with the most members times ticks
	ByIsolation  = Order(query.ByIsolation)  // first those whose members met others least; see [Measures.Isolation]
)

func (f Filter) validate() error {
	outOfRange := func(t *int64) bool { return t != nil && (*t < -MaxTime-maxPaddedDelta || *t > MaxTime+maxPaddedDelta) }
	switch {
	case f.MinSize < 0 || f.MaxSize < 0 || f.Limit < 0 || f.MinDuration != nil && *f.MinDuration < 0:
		return invalid("sizes, durations and limits must not be negative")
	case outOfRange(f.From) || outOfRange(f.To):
		return invalid("times must be within %d ticks of 0", int64(MaxTime))
	case f.Window < Overlap || f.Window > Cover || f.Sort < ByStart || f.Sort > ByIsolation:
		return invalid("unknown kind of window or order")
	case f.MaxOverlap != nil && !(0 <= *f.MaxOverlap && *f.MaxOverlap <= 1): // which also refuses NaN
		return invalid("the overlap must be a share from 0 to 1")
	case !(0 <= f.MinIsolation && f.MinIsolation <= 1):
		return invalid("the isolation must be a share from 0 to 1")
	}
	return nil
}

// compile translates f, and the minimums of p, to frames and vertices. Delta is the one in effect.
func (s *state) compile(f Filter, p Params, delta int64) (query.Filter, error) {
	q := query.Everything()
	if err := f.validate(); err != nil {
		return q, err
	}
	if err := s.checkFloors(f, p, delta); err != nil {
		return q, err
	}
	q.MinSize = max(f.MinSize, p.MinSize)
	q.MinSpan = p.MinDuration - delta
	if f.MaxSize > 0 {
		q.MaxSize = f.MaxSize
	}
	if f.MinDuration != nil {
		q.MinSpan = max(*f.MinDuration, p.MinDuration) - delta
	}
	q.MinIsolation = f.MinIsolation
	q.Distinct = f.Distinct
	q.AnyTie = f.AnyTie
	q.MaxOverlap = *cmp.Or(f.MaxOverlap, new(DefaultMaxOverlap))
	f.compileWindow(&q, delta)
	err := s.compileMembers(f, &q)
	return q, err
}

// checkFloors refuses a filter that asks for plexes below the minimums of p. No plex is shorter than delta.
func (s *state) checkFloors(f Filter, p Params, delta int64) error {
	if f.MinSize > 0 && f.MinSize < p.MinSize {
		return fmt.Errorf("%w: its minimum size is %d", ErrBelowFloor, p.MinSize)
	}
	if f.MinDuration != nil && max(*f.MinDuration, delta) < p.MinDuration {
		return fmt.Errorf("%w: its minimum duration is %s", ErrBelowFloor, s.clock().AppendDuration(nil, p.MinDuration))
	}
	return nil
}

func (f Filter) compileWindow(q *query.Filter, delta int64) {
	if f.From != nil {
		switch f.Window {
		case Overlap:
			q.Ends.From = *f.From - delta
		case Inside:
			q.Starts.From = *f.From
		case Cover:
			q.Starts.To = *f.From
			q.Ends.From = *f.From - delta
		}
	}
	if f.To != nil {
		switch f.Window {
		case Overlap:
			q.Starts.To = *f.To
		case Inside:
			q.Starts.To = *f.To - delta
			q.Ends.To = *f.To - delta
		case Cover:
			q.Starts.To = min(q.Starts.To, *f.To)
			q.Ends.From = max(q.Ends.From, *f.To-delta)
		}
	}
}

func (s *state) compileMembers(f Filter, q *query.Filter) (err error) {
	groups := slices.Collect(slices.Chunk(f.Vertices, 1))
	if len(f.AnyVertex) > 0 {
		groups = append(groups, f.AnyVertex)
	}
	for _, labels := range groups {
		group, err := s.verticesOf(labels)
		if err != nil {
			return err
		}
		q.Groups = append(q.Groups, group)
	}
	for _, a := range f.Where {
		group, err := s.verticesWith(a)
		if err != nil {
			return err
		}
		q.Groups = append(q.Groups, group)
	}
	q.Without, err = s.verticesOf(f.Without)
	return err
}

func (s *state) verticesOf(labels []string) (none query.Group[temporal.Vertex], err error) {
	var vertices []temporal.Vertex
	for _, label := range labels {
		v, hasContacts, err := s.lookupKnown(label)
		if err != nil {
			return none, err
		}
		if hasContacts {
			vertices = append(vertices, v)
		}
	}
	return query.GroupOf(vertices...), nil
}

// attribute returns the values of an attribute by label.
func (s *state) attribute(name string) (map[string]string, error) {
	attributes, err := index.LoadAttributes(s.reader, s.Index)
	if err != nil {
		return nil, err
	}
	if len(attributes) == 0 {
		return nil, invalid("there is no attribute %q: the database has not been annotated", name)
	}
	values, ok := attributes[norm.NFC.String(name)]
	if !ok {
		return nil, invalid("there is no attribute %q, only %s", name, strings.Join(slices.Sorted(maps.Keys(attributes)), ", "))
	}
	return values, nil
}

func (s *state) verticesWith(a Attribute) (none query.Group[temporal.Vertex], err error) {
	values, err := s.attribute(a.Name)
	if err != nil {
		return none, err
	}
	var vertices []temporal.Vertex
	wanted := norm.NFC.String(a.Value)
	for label, value := range values {
		if value != wanted {
			continue
		}
		v, err := s.lookup(label)
		if errors.Is(err, ErrUnknownVertex) { // it has attributes and no contacts
			continue
		}
		if err != nil {
			return none, err
		}
		vertices = append(vertices, v)
	}
	return query.GroupOf(vertices...), nil
}
