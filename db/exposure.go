package db

import (
	"cmp"
	"context"
	"iter"
	"maps"
	"slices"

	"github.com/tplexdb/tplex/internal/seq"
	"github.com/tplexdb/tplex/internal/temporal"
)

const maxScan = MaxTime / 4 // so that a contact time fits an int64

// ExposureOptions say whose contacts to sum up, and how.
type ExposureOptions struct {
	Vertex         string
	Scan           int64 // the ticks that each contact lasts, such as the time between two readings of a badge; 0 means 1
	MinContactTime int64
}

// An Exposure is how much someone was with a given vertex in a window.
type Exposure struct {
	Vertex                    string
	Contacts                  int64 // one with a duration counts at each of its ticks
	ContactTime               int64 // each contact lasts a scan, even beyond the window; where they overlap it counts once
	FirstContact, LastContact int64 // if there are Contacts
	GroupTime                 int64 // the ticks of the window that lie in some plex with both, if the selection has a Δ
}

// Exposure lists, by falling contact time and then group time, everyone who has a contact with a vertex
// in the window of the filter, or shares a plex with it there. The rest of the filter is ignored.
// The group time is that of [Selection.GroupTimes].
func (sel *Selection) Exposure(ctx context.Context, o ExposureOptions) iter.Seq2[Exposure, error] {
	return seq.Produce(func(emit func(Exposure) error) error {
		v, window, err := sel.personIn(ctx, o.Vertex)
		if err != nil {
			return err
		}
		if o.Scan < 0 || o.Scan > maxScan || o.MinContactTime < 0 {
			return invalid("a scan must be from 1 to %d ticks, and the least contact time must not be negative", int64(maxScan))
		}
		exposed, err := sel.contactsWith(ctx, v, window, cmp.Or(o.Scan, 1))
		if err != nil {
			return err
		}
		if err := sel.addGroupTimes(ctx, exposed, o.Vertex); err != nil {
			return err
		}
		if len(exposed) == 0 && !window.Empty() {
			sel.warnOfNoContact(o.Vertex, false)
		}
		for _, e := range slices.SortedFunc(maps.Values(exposed), compareExposures) {
			if e.ContactTime < o.MinContactTime {
				break
			}
			if err := emit(*e); err != nil {
				return err
			}
		}
		return nil
	})
}

func compareExposures(a, b *Exposure) int {
	return cmp.Or(cmp.Compare(b.ContactTime, a.ContactTime), cmp.Compare(b.GroupTime, a.GroupTime), cmp.Compare(a.Vertex, b.Vertex))
}

// contactsWith sums up the contacts of a vertex by the label of the other end.
func (sel *Selection) contactsWith(ctx context.Context, v temporal.Vertex, window temporal.Interval, scan int64) (map[string]*Exposure, error) {
	contacts, err := sel.state.view(0, false)
	if err != nil {
		return nil, err
	}
	exposed := map[string]*Exposure{}
	return exposed, contacts.ContactsOf(ctx, []temporal.Vertex{v}, window, func(pair temporal.Pair[temporal.Vertex], ticks temporal.IntervalSet) error {
		low, high := pair.Ends()
		labels, err := sel.state.labelsOf(low + high - v)
		if err != nil {
			return err
		}
		e := exposureOf(exposed, labels[0])
		for _, contact := range ticks {
			e.add(contact, scan)
		}
		return nil
	})
}

func (sel *Selection) addGroupTimes(ctx context.Context, exposed map[string]*Exposure, label string) error {
	if sel.origin == nil {
		return nil
	}
	times, err := sel.GroupTimes(ctx, label)
	for other, spans := range times {
		for _, span := range spans {
			exposureOf(exposed, other).GroupTime += span.End - span.Start + 1
		}
	}
	return err
}

func exposureOf(exposed map[string]*Exposure, label string) *Exposure {
	if exposed[label] == nil {
		exposed[label] = &Exposure{Vertex: label}
	}
	return exposed[label]
}

// add takes an unbroken contact that comes after those before it.
func (e *Exposure) add(ticks temporal.Interval, scan int64) {
	counted := e.LastContact + scan // the first tick that is not in the contact time yet
	if e.Contacts == 0 {
		e.FirstContact, counted = ticks.From, ticks.From
	}
	e.Contacts += ticks.Len()
	e.ContactTime += ticks.To + scan - max(counted, ticks.From)
	e.LastContact = ticks.To
}
