package index

import (
	"github.com/tplexdb/tplex/internal/parallel"
	"github.com/tplexdb/tplex/internal/seq"
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A cutter cuts spells, which come in order of their first ticks, into the slabs of an editor. It must be closed.
//
// A slab grows in a builder, and ends between two ticks. If it gets too many pairs
// before it can end, it moves to a crowd, which is sorted by pair on disk.
type cutter struct {
	editor  *editor
	builder *builder
	crowd   *crowd // if not nil, the builder is empty
}

// A crowd is a slab that will be wide.
type crowd struct {
	spells  *spill.Sorter[spell]
	began   int64 // the tick at which it became one
	now     int64 // the first tick of the last spell
	lasting int   // of the spells up to that tick, those that go on after it
	later   int   // spells that start after it
}

var builders parallel.Pool[builder]

func newCutter(e *editor) *cutter { return &cutter{editor: e, builder: builders.Get()} }

func (c *cutter) close() {
	if c.crowd != nil {
		c.crowd.spells.Close()
	}
}

// add takes the next spell.
func (c *cutter) add(s spell) error {
	sizes := &c.editor.limits.Sizes
	if c.crowd != nil && c.crowd.full(s.From) || c.builder.full(s.From, sizes) {
		if err := c.cut(s.From); err != nil {
			return err
		}
	}
	if c.crowd != nil {
		return c.crowd.add(s)
	}
	c.builder.add(s)
	if len(c.builder.latest) > sizes.SegmentPairs {
		return c.becomeCrowd(s.From)
	}
	return nil
}

func (c *cutter) becomeCrowd(now int64) error {
	e := c.editor
	c.crowd = &crowd{spells: spill.New(e.ctx, e.limits.Part(2).SortBudget(), &spellsByPair), began: now, now: now}
	built, _ := c.builder.segment()
	c.builder.reset()
	for s := range built.spellsByPair() {
		if err := c.crowd.add(s); err != nil {
			return err
		}
	}
	return nil
}

func (c *crowd) add(s spell) error {
	c.now = max(c.now, s.From)
	if s.From > c.began {
		c.later++
	} else if s.To > c.began {
		c.lasting++
	}
	return c.spells.Add(s)
}

// full reports whether the slab should end before a spell that starts at from. The next one has to
// list again the spells that go on, so it waits until some more than those have come.
func (c *crowd) full(from int64) bool { return from > c.now && c.later >= 3*c.lasting }

// cut ends the slab before a tick. What lasts longer begins the next one.
func (c *cutter) cut(end int64) error {
	if c.crowd != nil {
		return c.cutCrowd(end)
	}
	if c.builder.empty() {
		return nil
	}
	full := c.builder
	c.builder = builders.Get()
	full.cut(end, c.builder)
	return c.editor.put(0, full.finish)
}

func (c *cutter) cutCrowd(end int64) error {
	spells := c.crowd.spells
	defer spells.Close()
	c.crowd = nil
	wide := newSplitter(c.editor)
	err := seq.Each(spill.Sorted(spells), func(s spell) error {
		if s.To >= end {
			if err := c.add(spell{Interval: interval{From: end, To: s.To}, Pair: s.Pair}); err != nil {
				return err
			}
			s.To = end - 1
		}
		return wide.add(s)
	})
	if err != nil {
		return err
	}
	return wide.end()
}

// flush ends the slab that is being built, if there is one.
func (c *cutter) flush() error { return c.cut(temporal.Never) }

// keep passes on an old slab as it is, unless it is so small that it should join the new one before it.
func (c *cutter) keep(old slab) error {
	e := c.editor
	if !old.isWide() && c.builder.hasRoomFor(old.summary, &e.limits.Sizes) {
		return c.join(old.entries[0])
	}
	if err := c.flush(); err != nil {
		return err
	}
	for _, kept := range old.entries {
		e.keep(kept)
	}
	return nil
}

func (c *cutter) join(old entry) error {
	s, err := c.editor.load(old)
	if err != nil {
		return err
	}
	for _, next := range s.spells() {
		c.builder.add(next)
	}
	return c.editor.retire(old, s)
}
