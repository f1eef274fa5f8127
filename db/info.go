package db

import (
	"context"
	"slices"
)

// Info describes a database.
type Info struct {
	Clock       Clock
	Vertices    int64
	Pairs       int64
	Contacts    int64 // one with a duration counts at each of its ticks
	First, Last int64 // the extreme times of the contacts, if there are any
	Durations   bool  // some contact came with a duration
	ClockFixed  bool  // an ingest has fixed the Clock
	ResultSets  []ResultSet
	Format      int   // the version of the file format
	Bytes       int64 // the size of the file

	Sightings           int64   // that are kept, positions included
	Sighted             int64   // vertices with a sighting; those without contacts are not among the Vertices
	FirstSeen, LastSeen int64   // the extreme times of the sightings, if there are any
	Distance            float64 // within which positions meet; 0 if there are none
	Degrees             bool    // positions are longitudes and latitudes
}

// A ResultSet is the stored plexes of one Δ, k and padding.
type ResultSet struct {
	Params       // MinSize and MinDuration are floors for queries
	Stored int64 // plexes; trivial ones, of at most k vertices, are generated instead
	State  State

	// Replacement, if not nil, is an interrupted enumeration with other minimums. It takes
	// the place of this set when it is finished, and until then this set answers.
	Replacement *ResultSet
}

// A State says whether a result set can be queried.
type State string

// The states of a result set.
const (
	Current    State = "current"
	Unfinished State = "unfinished" // its enumeration was interrupted
	Stale      State = "stale"      // the contacts have changed, and it has not been refreshed
)

// Info describes the database.
func (d *DB) Info(ctx context.Context) (Info, error) {
	return read(ctx, d, func(s *state) (Info, error) {
		size, err := d.file.Size()
		if err != nil {
			return Info{}, err
		}
		info := s.info()
		info.Format = d.file.Format()
		info.Bytes = size
		return info, nil
	})
}

// info returns all of Info that is not about the file.
func (m *manifest) info() Info {
	return Info{
		Clock: m.clock(), ClockFixed: m.Tick != 0, Durations: m.Index.Durations,
		Vertices: m.Index.Vertices, Pairs: m.Index.Pairs, Contacts: m.Index.Contacts, First: m.Index.First, Last: m.Index.Last,
		ResultSets: m.resultSets(),
		Sightings:  m.Sighted.Count, Sighted: m.Sighted.Vertices, FirstSeen: m.Sighted.First, LastSeen: m.Sighted.Last,
		Distance: m.Sighted.Distance, Degrees: m.Sighted.Degrees,
	}
}

// Extent returns the extreme times of the contacts and the sightings together, if there are any.
func (i Info) Extent() (first, last int64, ok bool) {
	switch {
	case i.Sightings == 0:
		return i.First, i.Last, i.Contacts > 0
	case i.Contacts == 0:
		return i.FirstSeen, i.LastSeen, true
	}
	return min(i.First, i.FirstSeen), max(i.Last, i.LastSeen), true
}

// A Selector chooses a stored result set. What it leaves out fits anything,
// though an unpadded set is preferred to its padded twin.
type Selector struct {
	Delta *int64
	K     int
	Pad   *bool
}

// Selector returns the Selector of just the result set with these parameters.
func (p Params) Selector() Selector { return Selector{Delta: &p.Delta, K: p.K, Pad: &p.Pad} }

// Answering is [Selector.Fitting] for a call that reads plexes, which needs exactly one set too. It passes over
// unfinished sets if another fits, so that an interrupted enumeration does not change what a query means.
func (s Selector) Answering(sets []ResultSet) []ResultSet {
	finished := slices.DeleteFunc(slices.Clone(sets), func(r ResultSet) bool { return r.State == Unfinished })
	if fitting := s.Fitting(finished); len(fitting) > 0 {
		return fitting
	}
	return s.Fitting(sets)
}

// Fitting returns the sets that s may mean. [DB.Drop] needs exactly one.
func (s Selector) Fitting(sets []ResultSet) []ResultSet {
	return slices.DeleteFunc(slices.Clone(sets), func(r ResultSet) bool {
		if s.Delta != nil && *s.Delta != r.Delta || s.K != 0 && s.K != r.K {
			return true
		}
		if s.Pad != nil {
			return *s.Pad != r.Pad
		}
		unpaddedTwin := func(t ResultSet) bool { return !t.Pad && t.Delta == r.Delta && t.K == r.K }
		return r.Pad && slices.ContainsFunc(sets, unpaddedTwin)
	})
}
