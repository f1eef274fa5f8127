package question

import (
	"cmp"

	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/flagtext"
)

// The parameters that Selector and Filter read: those that take one value, and those that may be repeated.
var (
	Single   = []string{"delta", "k", "pad", "from", "to", "at", "on", "window", "timezone", "min-size", "max-size", "min-duration", "min-isolation", "distinct", "max-overlap", "sort", "limit", "any-tie"}
	Repeated = []string{"vertex", "any-vertex", "without", "where"}
)

// The words that the parameters "window" and "sort" take.
var (
	Windows = map[string]db.Window{"overlap": db.Overlap, "inside": db.Inside, "cover": db.Cover}
	Orders  = map[string]db.Order{"start": db.ByStart, "size": db.BySize, "duration": db.ByDuration, "person-time": db.ByPersonTime, "isolation": db.ByIsolation}
)

// Selector reads "delta", "k" and "pad", which choose a result set.
func (q *Question) Selector(clock db.Clock) (set db.Selector, err error) {
	if set.Delta, err = q.Duration("delta", clock); err != nil {
		return set, err
	}
	if set.K, err = q.positive("k"); err != nil {
		return set, err
	}
	if !q.Has("pad") {
		return set, nil
	}
	pad, err := q.Switch("pad")
	set.Pad = &pad
	return set, err
}

// Params reads the parameters of a search: those of Selector, "min-size" and "min-duration".
func (q *Question) Params(info db.Info) (p db.Params, err error) {
	if q.LacksDelta(info) {
		return p, q.MissingDelta()
	}
	set, err := q.Selector(info.Clock)
	if err != nil {
		return p, err
	}
	p = db.Params{Delta: orZero(set.Delta), K: cmp.Or(set.K, db.DefaultK), Pad: orZero(set.Pad)}
	if p.MinSize, err = q.positive("min-size"); err != nil {
		return p, err
	}
	minDuration, err := q.Duration("min-duration", info.Clock)
	p.MinDuration = orZero(minDuration)
	return p, err
}

func orZero[T any](value *T) (zero T) {
	if value == nil {
		return zero
	}
	return *value
}

// LacksDelta reports whether a search needs a "delta" that was not given.
// A static graph, whose contacts all have one time, needs none.
func (q *Question) LacksDelta(info db.Info) bool {
	static := info.Contacts > 0 && info.First == info.Last
	return !q.Has("delta") && !static
}

// MissingDelta returns the error of a search that lacks its Δ.
func (q *Question) MissingDelta() error {
	return invalid("%s is missing: the Δ-window within which members must meet, such as 10m or 1d", q.spelled("delta"))
}

// Profile reads the parameters of a profile, in which "delta" may have any number of values.
func (q *Question) Profile(clock db.Clock) (o db.ProfileOptions, err error) {
	for _, text := range q.All("delta") {
		delta, err := clock.ParseDuration(text)
		if err != nil {
			return o, q.wrong("delta", "%v", err)
		}
		o.Deltas = append(o.Deltas, delta)
	}
	if o.K, err = q.positive("k"); err != nil {
		return o, err
	}
	if o.Pad, err = q.Switch("pad"); err != nil {
		return o, err
	}
	if o.Gatherings, err = q.Switch("gatherings"); err != nil {
		return o, err
	}
	o.MinSize, err = q.positive("min-size")
	return o, err
}

// Filter reads all the parameters that select and order plexes, for the database that info describes.
func (q *Question) Filter(info db.Info) (db.Filter, error) {
	f, err := q.timelessFilter()
	if err != nil {
		return f, err
	}
	if f.MinDuration, err = q.Duration("min-duration", info.Clock); err != nil {
		return f, err
	}
	f.From, f.To, err = q.Period(info)
	return f, err
}

// timelessFilter reads the part of a filter that needs no clock.
func (q *Question) timelessFilter() (f db.Filter, err error) {
	f.Vertices = q.All("vertex")
	f.AnyVertex = q.All("any-vertex")
	f.Without = q.All("without")
	if f.Where, err = q.attributes(); err != nil {
		return f, err
	}
	if f.Window, err = meaning(q, "window", Windows); err != nil {
		return f, err
	}
	if f.MinSize, err = q.positive("min-size"); err != nil {
		return f, err
	}
	if f.MaxSize, err = q.positive("max-size"); err != nil {
		return f, err
	}
	if q.Has("min-isolation") {
		if f.MinIsolation, err = q.number("min-isolation", 0, 1); err != nil {
			return f, err
		}
	}
	if f.Distinct, f.MaxOverlap, err = q.distinct(); err != nil {
		return f, err
	}
	if f.Sort, err = meaning(q, "sort", Orders); err != nil {
		return f, err
	}
	limit, err := q.positive("limit")
	if err != nil {
		return f, err
	}
	f.Limit = int64(limit)
	if f.AnyTie, err = q.Switch("any-tie"); f.AnyTie && (f.Sort == db.ByStart || f.Limit == 0) {
		return f, q.wrong("any-tie", "it needs a limit and a sort other than start, as in --sort size --limit 1")
	}
	return f, err
}

// distinct reads "distinct" and "max-overlap". The second implies the first, unless that is given as false.
func (q *Question) distinct() (distinct bool, maxOverlap *float64, err error) {
	distinct, err = q.Switch("distinct")
	if err != nil || !q.Has("max-overlap") {
		return distinct, nil, err
	}
	share, err := q.number("max-overlap", 0, 1)
	return distinct || !q.Has("distinct"), &share, err
}

func (q *Question) attributes() (attributes []db.Attribute, err error) {
	for _, condition := range q.All("where") {
		name, value, ok := flagtext.Cut(condition)
		if !ok {
			return nil, q.wrong("where", "%s lacks a value: write it as in class=3B", condition)
		}
		attributes = append(attributes, db.Attribute{Name: name, Value: value})
	}
	return attributes, nil
}

// Check finds the mistakes that need no database, so that they are reported before any long work.
func (q *Question) Check() error {
	if _, err := q.timelessFilter(); err != nil {
		return err
	}
	if _, err := q.positive("k"); err != nil {
		return err
	}
	if _, err := q.Switch("pad"); err != nil {
		return err
	}
	for _, name := range []string{"delta", "min-duration"} {
		for _, text := range q.All(name) {
			if err := CheckDuration(text); err != nil {
				return q.wrong(name, "%v", err)
			}
		}
	}
	return q.checkTimes()
}
