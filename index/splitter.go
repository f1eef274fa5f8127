package index

import (
	"slices"

	"github.com/tplexdb/tplex/internal/parallel"
)

// A splitter cuts the spells of one slab, which come in order of their pairs, into the segments of an editor.
type splitter struct {
	editor  *editor
	first   int // the position of the slab's first segment
	waiting []spell
}

func newSplitter(e *editor) *splitter { return &splitter{editor: e, first: len(e.out)} }

// add takes the next spell. Half a segment is held back, so that a small change does not split off a tiny one.
func (p *splitter) add(s spell) error {
	size := p.editor.limits.Sizes.SegmentWeight
	if n := len(p.waiting); n > 0 && p.waiting[n-1].Pair == s.Pair && p.waiting[n-1].Overlaps(s.Interval) { // repeats take no room
		p.waiting[n-1].Interval = p.waiting[n-1].Hull(s.Interval)
		return nil
	}
	if n := len(p.waiting); 2*n >= 3*size && p.waiting[n-1].Pair != s.Pair {
		end := size
		for end < n && p.waiting[end].Pair == p.waiting[end-1].Pair { // a pair is in one segment
			end++
		}
		if err := p.write(end); err != nil {
			return err
		}
	}
	p.waiting = append(p.waiting, s)
	return nil
}

var spellBuffers parallel.Pool[[]spell]

// write makes a segment of the first n spells that are waiting.
func (p *splitter) write(n int) error {
	if n == 0 {
		return nil
	}
	spells := spellBuffers.Get()
	*spells = append((*spells)[:0], p.waiting[:n]...)
	p.waiting = slices.Delete(p.waiting, 0, n)
	return p.editor.put((*spells)[0].Pair, func() (*segment, []vertex) {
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
func (p *splitter) keep(old entry) error {
	err := p.write(len(p.waiting))
	p.editor.keep(old)
	return err
}

// end ends the slab.
func (p *splitter) end() error {
	err := p.write(len(p.waiting))
	p.editor.beginSlab(p.first)
	return err
}
