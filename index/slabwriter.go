package index

import (
	"github.com/tplexdb/tplex/internal/parallel"
	"github.com/tplexdb/tplex/internal/seq"
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A slabWriter cuts spells, which come in order of their first ticks, into the slabs of an editor. It must be closed.
//
// A slab grows in a builder, and ends between two ticks. If it gets too many pairs
// before it can end, it moves to a wideBuffer, which sorts it by pair on disk.
type slabWriter struct {
	editor  *editor
	builder *builder
	wide    *wideBuffer // if not nil, the builder is empty
}

// A wideBuffer collects the spells of a slab that will be wide.
type wideBuffer struct {
	spells  *spill.Sorter[spell]
	began   int64 // the tick at which the builder got too many pairs
	now     int64 // the first tick of the last spell
	lasting int   // of the spells up to that tick, those that go on after it
	later   int   // spells that start after it
}

var builders parallel.Pool[builder]

func newSlabWriter(e *editor) *slabWriter { return &slabWriter{editor: e, builder: builders.Get()} }

func (w *slabWriter) close() {
	if w.wide != nil {
		w.wide.spells.Close()
	}
}

// add takes the next spell.
func (w *slabWriter) add(s spell) error {
	sizes := &w.editor.limits.Sizes
	if w.wide != nil && w.wide.full(s.From) || w.builder.full(s.From, sizes) {
		if err := w.cut(s.From); err != nil {
			return err
		}
	}
	if w.wide != nil {
		return w.wide.add(s)
	}
	w.builder.add(s)
	if len(w.builder.latest) > sizes.SegmentPairs {
		return w.widen(s.From)
	}
	return nil
}

func (w *slabWriter) widen(now int64) error {
	e := w.editor
	w.wide = &wideBuffer{spells: spill.New(e.ctx, e.limits.Part(2).SortBudget(), &spellsByPair), began: now, now: now}
	built, _ := w.builder.segment()
	w.builder.reset()
	for s := range built.spellsByPair() {
		if err := w.wide.add(s); err != nil {
			return err
		}
	}
	return nil
}

func (b *wideBuffer) add(s spell) error {
	b.now = max(b.now, s.From)
	if s.From > b.began {
		b.later++
	} else if s.To > b.began {
		b.lasting++
	}
	return b.spells.Add(s)
}

// full reports whether the slab should end before a spell that starts at from. The next one has to
// list again the spells that go on, so it waits until three times as many new ones have come.
func (b *wideBuffer) full(from int64) bool { return from > b.now && b.later >= 3*b.lasting }

// cut ends the slab before a tick. What lasts longer begins the next one.
func (w *slabWriter) cut(end int64) error {
	if w.wide != nil {
		return w.cutWide(end)
	}
	if w.builder.empty() {
		return nil
	}
	full := w.builder
	w.builder = builders.Get()
	full.cut(end, w.builder)
	return w.editor.put(0, full.finish)
}

func (w *slabWriter) cutWide(end int64) error {
	spells := w.wide.spells
	defer spells.Close()
	w.wide = nil
	out := newWideWriter(w.editor)
	err := seq.Each(spill.Sorted(spells), func(s spell) error {
		if s.To >= end {
			if err := w.add(spell{Interval: interval{From: end, To: s.To}, Pair: s.Pair}); err != nil {
				return err
			}
			s.To = end - 1
		}
		return out.add(s)
	})
	if err != nil {
		return err
	}
	return out.end()
}

// flush ends the slab that is being built, if there is one.
func (w *slabWriter) flush() error { return w.cut(temporal.Never) }

// keep passes on an old slab as it is, unless it is so small that it should join the new one before it.
func (w *slabWriter) keep(old slab) error {
	e := w.editor
	if !old.isWide() && w.builder.hasRoomFor(old.summary, &e.limits.Sizes) {
		return w.join(old.entries[0])
	}
	if err := w.flush(); err != nil {
		return err
	}
	for _, kept := range old.entries {
		e.keep(kept)
	}
	return nil
}

func (w *slabWriter) join(old entry) error {
	s, err := w.editor.load(old)
	if err != nil {
		return err
	}
	for _, next := range s.spells() {
		w.builder.add(next)
	}
	return w.editor.retire(old, s)
}
