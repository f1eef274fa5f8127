package index

import (
	"context"
	"errors"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/tplexdb/tplex/internal/store"
	"github.com/tplexdb/tplex/internal/temporal"
)

// Check reads every blob of an index, and verifies that the directories and totals agree with them.
func Check(ctx context.Context, r store.Reader, root Root) error {
	labels, err := OpenLabels(r, root)
	if err != nil {
		return err
	}
	_, attributesErr := LoadAttributes(r, root)
	met, contactsErr := checkContacts(ctx, r, root, labels.Numbers())
	return errors.Join(attributesErr, contactsErr, checkLabels(labels, root, met))
}

// checkContacts verifies the segments, the pair table and the presence. If all are sound, it tells for each vertex whether it has a contact.
func checkContacts(ctx context.Context, r store.Reader, root Root, vertices int) (met []bool, err error) {
	a, err := openSegments(r, root, vertices)
	if err != nil {
		return nil, err
	}
	inSegments, segmentsErr := checkSegments(ctx, a, root)
	inTable, met, tableErr := checkPairTable(r, root, vertices)
	inPresence, presenceErr := checkPresence(a.presence)
	if err := errors.Join(segmentsErr, tableErr, presenceErr); err != nil {
		return nil, err
	}
	if inSegments.pairs != inTable {
		return nil, store.Damaged("the table of pairs does not match the contacts")
	}
	if inSegments.presence != inPresence && !root.NeedsUpgrade() {
		return nil, store.Damaged("the presence of the vertices does not match the contacts")
	}
	return met, nil
}

// fingerprint hashes a pair. The sum over a multiset of pairs is a hash of it, so two are compared in constant memory.
func fingerprint(pair vertexPair) uint64 { return temporal.Scatter(uint64(pair) + 1) }

// fingerprints are the sums for the pairs of the segments, and for their presence keys.
type fingerprints struct{ pairs, presence uint64 }

func checkSegments(ctx context.Context, a segmentReader, root Root) (sums fingerprints, err error) {
	var problems []error
	dir, numbers := a.dir, roaring.New()
	if dir.contacts() != root.Contacts || len(dir) > 0 && (dir[0].From != root.First || dir[len(dir)-1].To != root.Last) {
		problems = append(problems, store.Damaged("the totals do not match the directory of contacts"))
	}
	for _, slab := range dir {
		for i, e := range slab.entries {
			if err := context.Cause(ctx); err != nil {
				return sums, err
			}
			s, err := loadSegment(a.reader, e, a.vertices)
			if err != nil {
				problems = append(problems, err)
				continue
			}
			inRange := slab.entryOf(s.pairs[0]) == i && slab.entryOf(s.pairs[len(s.pairs)-1]) == i
			if s.describe() != e.summary || !inRange || numbers.Contains(e.number) {
				problems = append(problems, store.Damaged("blob %d does not match its summary (contacts)", e.id))
			}
			numbers.Add(e.number)
			sums.add(s, e.number)
		}
	}
	return sums, errors.Join(problems...)
}

func (f *fingerprints) add(s *segment, number uint32) {
	for _, pair := range s.pairs {
		f.pairs += fingerprint(pair)
	}
	for _, v := range s.vertices() {
		f.presence += fingerprint(presenceKey(v, number))
	}
}

// checkPresence returns the sum of the fingerprints of its keys.
func checkPresence(p *presence) (sum uint64, err error) {
	for position, id := range p.dir.pages {
		for at := 0; at < p.dir.pageSize && id != 0; at++ {
			v := vertex(position*p.dir.pageSize + at)
			runs, err := p.of(v)
			if err != nil {
				return 0, err
			}
			for _, run := range runs {
				for number := run.first; number <= run.last; number++ {
					sum += fingerprint(presenceKey(v, number))
				}
			}
		}
	}
	return sum, nil
}

// checkPairTable returns the sum of the fingerprints of its pairs, and for each vertex whether it is in one.
func checkPairTable(r store.Reader, root Root, vertices int) (sum uint64, met []bool, err error) {
	pages, err := loadPairPages(r, root)
	if err != nil {
		return 0, nil, err
	}
	met = make([]bool, vertices)
	var pairs int64
	var last vertexPair
	for _, page := range pages {
		counts, err := loadPairCounts(r, page)
		if err != nil {
			return 0, nil, err
		}
		for _, c := range counts {
			u, v := c.pair.Ends()
			if counts[0].pair != page.pair || c.pair <= last || int(v) >= vertices {
				return 0, nil, store.Damaged("blob %d does not match its directory (the table of pairs)", page.value)
			}
			sum += uint64(c.value) * fingerprint(c.pair)
			met[u], met[v] = true, true
			last = c.pair
		}
		pairs += int64(len(counts))
	}
	if pairs != root.Pairs {
		return 0, nil, store.Damaged("the totals do not match the table of pairs")
	}
	return sum, met, nil
}

// checkLabels verifies their order and, unless met is nil, that just the vertices in met have one.
func checkLabels(labels *Labels, root Root, met []bool) error {
	living := 0
	for v := range labels.Numbers() {
		label, err := labels.Label(vertex(v))
		if err != nil {
			return err
		}
		if met != nil && met[v] != (label != "") {
			return store.Damaged("the labels do not match the contacts")
		}
		if label != "" {
			living++
		}
	}
	if living != labels.dir.living || int64(living) != root.Vertices {
		return store.Damaged("the totals do not match the labels")
	}
	before := ""
	for rank := range temporal.Rank(living) {
		label, err := labels.LabelRanked(rank)
		if err != nil {
			return err
		}
		if label <= before {
			return store.Damaged("the labels are out of order")
		}
		before = label
	}
	return nil
}
