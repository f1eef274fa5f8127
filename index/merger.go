package index

import (
	"github.com/tplexdb/tplex/internal/seq"
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A merger adds spells, which come in order of their first ticks, to the old slabs of an editor. It must be closed.
//
// It cuts all of time into slots. A slab of one segment has the time up to the next slab, so that it can grow.
// A wide one has only its own ticks, and the time around it is empty, as all time is in an empty index.
type merger struct {
	editor  *editor
	cutter  *cutter
	slots   []slot               // from the current one on
	carried *spill.Sorter[spell] // the parts of spells that lie beyond the current slot

	revision *revision            // of the current slot, if that has one segment
	gathered *spill.Sorter[spell] // the spells of the current slot, if that is wide
}

// A slot is the time before a tick, from where the one before it ends.
type slot struct {
	end int64
	old slab // without entries if the slot is empty
}

func slotsOf(old directory) (slots []slot) {
	if len(old) > 0 && old[0].isWide() {
		slots = append(slots, slot{end: old[0].From})
	}
	for i, s := range old {
		end := int64(temporal.Never)
		if i+1 < len(old) {
			end = old[i+1].From
		}
		if s.isWide() && s.To+1 < end {
			slots = append(slots, slot{s.To + 1, s}, slot{end: end})
		} else {
			slots = append(slots, slot{end, s})
		}
	}
	if len(slots) == 0 {
		return []slot{{end: temporal.Never}}
	}
	return slots
}

func newMerger(e *editor) *merger {
	budget := e.limits.Part(4).SortBudget()
	return &merger{
		editor: e, cutter: newCutter(e), slots: slotsOf(e.dir),
		carried: spill.New(e.ctx, budget, &spellsByStart), gathered: spill.New(e.ctx, budget, &spellsByPair),
	}
}

func (m *merger) close() {
	m.cutter.close()
	m.carried.Close()
	m.gathered.Close()
}

// add takes the next spell.
func (m *merger) add(s spell) error {
	for s.From >= m.slots[0].end {
		if err := m.nextSlot(); err != nil {
			return err
		}
	}
	return m.merge(s)
}

// end passes on all that is left.
func (m *merger) end() error {
	for len(m.slots) > 0 {
		if err := m.nextSlot(); err != nil {
			return err
		}
	}
	return m.cutter.flush()
}

// merge takes a spell that starts in the current slot.
func (m *merger) merge(s spell) error {
	here := &m.slots[0]
	if s.To >= here.end {
		if err := m.carried.Add(spell{Interval: interval{From: here.end, To: s.To}, Pair: s.Pair}); err != nil {
			return err
		}
		s.To = here.end - 1
	}
	switch {
	case len(here.old.entries) == 0:
		m.editor.changed.Add(s.Interval)
		return m.cutter.add(s)
	case here.old.isWide():
		return m.gathered.Add(s)
	case m.revision == nil:
		m.revision = &revision{editor: m.editor, old: here.old.entries[0], compare: compareStarts, passOn: m.cutter.add}
	}
	return m.revision.add(s)
}

func (m *merger) nextSlot() error {
	if err := m.endSlot(m.slots[0].old); err != nil {
		return err
	}
	m.slots, m.revision = m.slots[1:], nil
	if m.carried.Empty() {
		return nil
	}
	carried := m.carried
	defer carried.Close()
	m.carried = spill.New(m.editor.ctx, m.editor.limits.Part(8).SortBudget(), &spellsByStart)
	return seq.Each(spill.Sorted(carried), m.merge)
}

func (m *merger) endSlot(old slab) error {
	keep := func() error { return m.cutter.keep(old) }
	switch {
	case len(old.entries) == 0:
		return nil
	case m.revision != nil:
		return m.revision.end(keep)
	case m.gathered.Empty():
		return keep()
	}
	if err := m.cutter.flush(); err != nil {
		return err
	}
	return m.reviseWide(old)
}

// reviseWide gives each segment of a wide slab the gathered spells that lie in its range of pairs.
func (m *merger) reviseWide(old slab) error {
	defer m.gathered.Close()
	gathered := seq.NewCursor(spill.Sorted(m.gathered))
	defer gathered.Close()
	out := newSplitter(m.editor)
	for i, e := range old.entries {
		r := revision{editor: m.editor, old: e, compare: compareByPair, passOn: out.add}
		for ; gathered.Valid && old.entryOf(gathered.Item.Pair) == i; gathered.Next() {
			if err := r.add(gathered.Item); err != nil {
				return err
			}
		}
		if gathered.Err != nil {
			return gathered.Err
		}
		if err := r.end(func() error { return out.keep(e) }); err != nil {
			return err
		}
	}
	return out.end()
}
