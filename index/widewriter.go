package index

import (
	"slices"

	"github.com/tplexdb/tplex/internal/parallel"
)

// A wideWriter cuts the spells of one slab, which come in order of their pairs, into the segments of an editor.
type wideWriter struct {
	editor  *editor
	first   int // the position of the slab's first segment
	waiting []spell
}

func newWideWriter(e *editor) *wideWriter { return &wideWriter{editor: e, first: len(e.out)} }

// add takes the next spell. Half a segment is held back, so that a small change does not split off a tiny one.
func (w *wideWriter) add(s spell) error {
	size := w.editor.limits.Sizes.SegmentWeight
	if n := len(w.waiting); n > 0 && w.waiting[n-1].Pair == s.Pair && w.waiting[n-1].Overlaps(s.Interval) { // repeats take no room
		w.waiting[n-1].Interval = w.waiting[n-1].Hull(s.Interval)
		return nil
	}
	if n := len(w.waiting); 2*n >= 3*size && w.waiting[n-1].Pair != s.Pair {
		end := size
		for end < n && w.waiting[end].Pair == w.waiting[end-1].Pair { // a pair is in one segment
			end++
		}
		if err := w.write(end); err != nil {
			return err
		}
	}
	w.waiting = append(w.waiting, s)
	return nil
}

var spellBuffers parallel.Pool[[]spell]

// write makes a segment of the first n spells that are waiting.
func (w *wideWriter) write(n int) error {
	if n == 0 {
		return nil
	}
	spells := spellBuffers.Get()
	*spells = append((*spells)[:0], w.waiting[:n]...)
	w.waiting = slices.Delete(w.waiting, 0, n)
	return w.editor.put((*spells)[0].Pair, func() (*segment, []vertex) {
		defer spellBuffers.Put(spells)
		slices.SortFunc(*spells, compareStarts)
		b := builders.Get()
		for _, s := range *spells {
			b.add(s)
		}
		return b.finish()
	})
}

// keep passes on an old segment of the slab as it is.
func (w *wideWriter) keep(old entry) error {
	err := w.write(len(w.waiting))
	w.editor.keep(old)
	return err
}

// end ends the slab.
func (w *wideWriter) end() error {
	err := w.write(len(w.waiting))
	w.editor.beginSlab(w.first)
	return err
}
