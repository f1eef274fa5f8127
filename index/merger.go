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
	out     *slabWriter
	slots   []slot               // from the current one on
	carried *spill.Sorter[spell] // the parts of spells that lie beyond the current slot

	narrow *segmentMerge        // if the current slot has one segment
	wide   *spill.Sorter[spell] // the new spells of the current slot, if its slab is wide
}

// A slot is the ticks from the end of the slot before up to its own end, which is excluded.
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
		editor: e, out: newSlabWriter(e), slots: slotsOf(e.dir),
		carried: spill.New(e.ctx, budget, &spellsByStart), wide: spill.New(e.ctx, budget, &spellsByPair),
	}
}

func (m *merger) close() {
	m.out.close()
	m.carried.Close()
	m.wide.Close()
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
	return m.out.flush()
}

// merge takes a spell that starts in the current slot.
func (m *merger) merge(s spell) error {
	current := &m.slots[0]
	if s.To >= current.end {
		if err := m.carried.Add(spell{Interval: interval{From: current.end, To: s.To}, Pair: s.Pair}); err != nil {
			return err
		}
		s.To = current.end - 1
	}
	switch {
	case len(current.old.entries) == 0:
		m.editor.changed.Add(s.Interval)
		return m.out.add(s)
	case current.old.isWide():
		return m.wide.Add(s)
	case m.narrow == nil:
		m.narrow = &segmentMerge{editor: m.editor, old: current.old.entries[0], compare: compareStarts, emit: m.out.add}
	}
	return m.narrow.add(s)
}

func (m *merger) nextSlot() error {
	if err := m.endSlot(m.slots[0].old); err != nil {
		return err
	}
	m.slots, m.narrow = m.slots[1:], nil
	if m.carried.Empty() {
		return nil
	}
	carried := m.carried
	defer carried.Close()
	m.carried = spill.New(m.editor.ctx, m.editor.limits.Part(8).SortBudget(), &spellsByStart)
	return seq.Each(spill.Sorted(carried), m.merge)
}

func (m *merger) endSlot(old slab) error {
	keep := func() error { return m.out.keep(old) }
	switch {
	case len(old.entries) == 0:
		return nil
	case m.narrow != nil:
		return m.narrow.end(keep)
	case m.wide.Empty():
		return keep()
	}
	if err := m.out.flush(); err != nil {
		return err
	}
	return m.mergeWide(old)
}

// mergeWide gives each segment of a wide slab the new spells that lie in its range of pairs.
func (m *merger) mergeWide(old slab) error {
	defer m.wide.Close()
	added := seq.NewCursor(spill.Sorted(m.wide))
	defer added.Close()
	out := newWideWriter(m.editor)
	for i, e := range old.entries {
		r := segmentMerge{editor: m.editor, old: e, compare: compareByPair, emit: out.add}
		for ; added.Valid && old.entryOf(added.Item.Pair) == i; added.Next() {
			if err := r.add(added.Item); err != nil {
				return err
			}
		}
		if added.Err != nil {
			return added.Err
		}
		if err := r.end(func() error { return out.keep(e) }); err != nil {
			return err
		}
	}
	return out.end()
}
