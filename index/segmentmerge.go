package index

import "slices"

// A segmentMerge merges new spells with those of one old segment. It rewrites the segment only for a spell
// that it lacks, so that repeating an ingest writes nothing, and a late contact rewrites one segment.
type segmentMerge struct {
	editor  *editor
	old     entry
	compare func(a, b spell) int // the order in which new spells come, and all are passed on
	emit    func(spell) error

	segment   *segment // the old one, once a spell has come
	reach     []uint32 // segment.chains(0)
	isRetired bool
	oldSpells []spell // once it is retired, those that have not been passed on
}

// add takes the next new spell.
func (m *segmentMerge) add(s spell) error {
	if m.segment == nil {
		old, err := m.editor.load(m.old)
		if err != nil {
			return err
		}
		m.segment, m.reach = old, old.chains(0)
	}
	if m.holds(s) {
		return nil
	}
	if !m.isRetired {
		if err := m.retire(); err != nil {
			return err
		}
	}
	earlier := 0
	for earlier < len(m.oldSpells) && m.compare(m.oldSpells[earlier], s) <= 0 {
		earlier++
	}
	if err := m.emitOld(earlier); err != nil {
		return err
	}
	m.editor.changed.Add(s.Interval)
	return m.emit(s)
}

// holds reports whether the old segment has all contacts of s.
func (m *segmentMerge) holds(s spell) bool {
	if s.To > m.old.To {
		return false
	}
	old := m.segment
	runs := old.runsSince(s.Pair, s.From)
	if len(runs) == 0 {
		return false
	}
	first := max(runs[0].first, old.periodSince(s.From))
	last := min(runs[0].last, m.reach[first])
	return old.span(first, last).Within(s.Interval) == s.Interval
}

func (m *segmentMerge) retire() error {
	m.isRetired = true
	m.oldSpells = slices.SortedFunc(m.segment.spellsByPair(), m.compare)
	return m.editor.retire(m.old, m.segment)
}

// emitOld passes on the next n old spells.
func (m *segmentMerge) emitOld(n int) error {
	for _, s := range m.oldSpells[:n] {
		if err := m.emit(s); err != nil {
			return err
		}
	}
	m.oldSpells = m.oldSpells[n:]
	return nil
}

// end passes on the rest of the old spells, or calls keep if no spell was new.
func (m *segmentMerge) end(keep func() error) error {
	if !m.isRetired {
		return keep()
	}
	return m.emitOld(len(m.oldSpells))
}
