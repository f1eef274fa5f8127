package index

import "slices"

// A revision merges new spells with those of one old segment. It takes that apart only for a spell
// that it lacks, so that repeating an ingest writes nothing, and a late contact rewrites one segment.
type revision struct {
	editor  *editor
	old     entry
	compare func(a, b spell) int // the order in which new spells come, and all are passed on
	passOn  func(spell) error

	segment   *segment // the old one, once a spell has come
	reach     []uint32 // its chains for Δ = 0
	isRetired bool
	oldSpells []spell // what is then left of it to pass on
}

// add takes the next new spell.
func (r *revision) add(s spell) error {
	if r.segment == nil {
		old, err := r.editor.load(r.old)
		if err != nil {
			return err
		}
		r.segment, r.reach = old, old.chains(0)
	}
	if r.holds(s) {
		return nil
	}
	if !r.isRetired {
		if err := r.retire(); err != nil {
			return err
		}
	}
	earlier := 0
	for earlier < len(r.oldSpells) && r.compare(r.oldSpells[earlier], s) <= 0 {
		earlier++
	}
	if err := r.passOld(earlier); err != nil {
		return err
	}
	r.editor.changed.Add(s.Interval)
	return r.passOn(s)
}

// holds reports whether the old segment has all contacts of s.
func (r *revision) holds(s spell) bool {
	if s.To > r.old.To {
		return false
	}
	old := r.segment
	runs := old.runsSince(s.Pair, s.From)
	if len(runs) == 0 {
		return false
	}
	first := max(runs[0].first, old.periodSince(s.From))
	last := min(runs[0].last, r.reach[first])
	return old.span(first, last).Within(s.Interval) == s.Interval
}

func (r *revision) retire() error {
	r.isRetired = true
	r.oldSpells = slices.SortedFunc(r.segment.spellsByPair(), r.compare)
	return r.editor.retire(r.old, r.segment)
}

// passOld passes on so many of the old spells.
func (r *revision) passOld(n int) error {
	for _, s := range r.oldSpells[:n] {
		if err := r.passOn(s); err != nil {
			return err
		}
	}
	r.oldSpells = r.oldSpells[n:]
	return nil
}

// end passes on the rest of the old spells, or calls keep if no spell was new.
func (r *revision) end(keep func() error) error {
	if !r.isRetired {
		return keep()
	}
	return r.passOld(len(r.oldSpells))
}
