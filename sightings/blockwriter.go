package sightings

import "slices"

// A blockWriter cuts sightings into blocks as they come, by place and then by time. Positions come by time alone,
// so it takes a longer stretch of them and cuts that into regions: a later ingest then reads only those that it is near.
type blockWriter struct {
	*editor
	waiting []sighting
	bytes   int64
	spare   []sighting
}

func (w *blockWriter) add(s sighting) error {
	const regions = 32
	most := w.limits.Sizes.BlockSightings
	if s.IsPosition() {
		most *= regions
	}
	isFull := len(w.waiting) >= most || w.bytes > w.limits.Memory/16
	if isFull || len(w.waiting) > 0 && w.waiting[0].IsPosition() != s.IsPosition() {
		if err := w.flush(); err != nil {
			return err
		}
	}
	w.waiting = append(w.waiting, s)
	w.bytes += int64(s.Size())
	return nil
}

func (w *blockWriter) flush() error {
	all := w.waiting
	w.waiting, w.bytes = w.waiting[:0], 0
	return w.cut(all, func(s *sighting) float64 { return s.X }, func(s *sighting) float64 { return s.Y })
}

// An axis gives one coordinate of a position.
type axis func(*sighting) float64

// cut halves sightings along one axis and then the other, as a k-d tree does, until each part fits a block.
func (w *blockWriter) cut(all []sighting, along, next axis) error {
	if len(all) == 0 {
		return nil
	}
	if len(all) <= w.limits.Sizes.BlockSightings {
		return w.put(all)
	}
	middle := w.partition(all, along)
	if middle <= len(all)/4 { // most have the same coordinate
		middle = len(all) / 2
	}
	if err := w.cut(all[:middle], next, along); err != nil {
		return err
	}
	return w.cut(all[middle:], next, along)
}

// partition moves those below the median of a sample to the front, and returns their number. Each side stays in order of time.
func (w *blockWriter) partition(all []sighting, along axis) (below int) {
	var sample [127]float64
	for i := range sample {
		sample[i] = along(&all[i*len(all)/len(sample)])
	}
	slices.Sort(sample[:])
	median := sample[len(sample)/2]
	w.spare = w.spare[:0]
	for i := range all {
		if along(&all[i]) < median {
			all[below] = all[i]
			below++
		} else {
			w.spare = append(w.spare, all[i])
		}
	}
	copy(all[below:], w.spare)
	return below
}
