package index

import (
	"context"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/tplexdb/tplex/internal/store"
	"github.com/tplexdb/tplex/internal/temporal"
)

// Preview returns how many contacts and vertices [Delete] would remove, and writes nothing.
func Preview(ctx context.Context, r store.Reader, root Root, d Deletion) (contacts, vertices int64, err error) {
	labels, err := OpenLabels(r, root)
	if err != nil {
		return 0, 0, err
	}
	a, err := openSegments(r, root, labels.Numbers())
	if err != nil {
		return 0, 0, err
	}
	selected, err := d.filterIn(labels, a.presence)
	if err != nil {
		return 0, 0, err
	}
	isRead := selected.mayTouch
	if root.NeedsUpgrade() { // format 1 has no presence, so only reading a segment tells who is in it
		isRead = everySegment
	}

	read, losing, staying := roaring.New(), roaring.New(), roaring.New()
	err = a.each(ctx, a.dir, isRead, func(e entry, s *segment) error {
		read.Add(e.number)
		selected.classifyEnds(s, losing, staying)
		contacts = temporal.SaturatedSum(contacts, s.only(selected.pairs).contactsBefore(d.Before))
		return nil
	})
	if err != nil {
		return 0, 0, err
	}
	losing.AndNot(staying)
	if root.NeedsUpgrade() {
		return contacts, int64(losing.GetCardinality()), nil
	}
	vertices, err = a.presence.countOnlyIn(read, losing)
	return contacts, vertices, err
}

// classifyEnds adds the ends of each pair of a segment to losing if all its contacts there are selected, and otherwise to staying.
func (f deletionFilter) classifyEnds(s *segment, losing, staying *roaring.Bitmap) {
	for i, pair := range s.pairs {
		runs, ends := s.runsAt(i), staying
		if f.pairs(pair) && s.periods[runs[len(runs)-1].last].To < f.before {
			ends = losing
		}
		u, v := pair.Ends()
		ends.Add(uint32(u))
		ends.Add(uint32(v))
	}
}

// countOnlyIn returns how many of the vertices are in no other segments than the given ones.
func (p *presence) countOnlyIn(segments, vertices *roaring.Bitmap) (n int64, err error) {
	for v := range roaring.Values(vertices) {
		runs, err := p.of(vertex(v))
		if err != nil {
			return 0, err
		}
		if roaring.AndNot(bitmapOf(runs), segments).IsEmpty() {
			n++
		}
	}
	return n, nil
}

func (s *segment) contactsBefore(tick int64) (contacts int64) {
	s.eachPeriod(func(ticks interval, pairs int64) {
		if ticks.From < tick {
			ticks.To = min(ticks.To, tick-1)
			contacts = temporal.SaturatedSum(contacts, temporal.SaturatedProduct(ticks.Len(), pairs))
		}
	})
	return contacts
}
