package index

import (
	"context"
	"slices"

	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/store"
)

// A Deletion selects the contacts before a tick: those of the given labels, or everyone's if there are none.
type Deletion struct {
	Labels []string
	Before int64 // [temporal.Never] takes them at all times
}

// A deletionFilter is a Deletion with its labels looked up.
type deletionFilter struct {
	before  int64
	pairs   func(vertexPair) bool
	holding segmentFilter // the segments that may have such a pair
}

func (d Deletion) filterIn(labels *Labels, presence *presence) (deletionFilter, error) {
	if len(d.Labels) == 0 {
		return deletionFilter{d.Before, func(vertexPair) bool { return true }, everySegment}, nil
	}
	var vertices []vertex
	isChosen := make([]bool, labels.Numbers())
	for _, label := range d.Labels {
		v, found, err := labels.Lookup(label)
		if err != nil {
			return deletionFilter{}, err
		}
		if found {
			vertices = append(vertices, v)
			isChosen[v] = true
		}
	}
	pairs := func(pair vertexPair) bool {
		u, v := pair.Ends()
		return isChosen[u] || isChosen[v]
	}
	holding, err := presence.holdingAny(vertices)
	return deletionFilter{d.Before, pairs, holding}, err
}

// mayTouch is false only for a segment that has no selected contact.
func (f deletionFilter) mayTouch(e entry) bool { return e.From < f.before && f.holding(e) }

// touches reports whether a segment has a selected contact.
func (f deletionFilter) touches(s *segment) bool {
	for i, pair := range s.pairs {
		if f.pairs(pair) && s.periods[s.runsAt(i)[0].first].From < f.before {
			return true
		}
	}
	return false
}

// Delete removes contacts from an index that needs no [Upgrade]. A vertex that is left without any is forgotten.
func Delete(ctx context.Context, w *store.Writer, root Root, d Deletion, limits resources.Limits) (Change, error) {
	e, err := newEditor(ctx, w, root, limits)
	if err != nil {
		return Change{}, err
	}
	defer e.close()
	selected, err := d.filterIn(e.labels, e.presence)
	if err != nil {
		return Change{}, err
	}
	if err := (eraser{e, selected}).erase(); err != nil {
		return Change{}, err
	}

	var forgotten []string
	if len(e.changed.Set) > 0 {
		if forgotten, err = e.finishAndForget(); err != nil {
			return Change{}, err
		}
	}
	return Change{e.root, e.changed.Set, forgotten}, nil
}

// finishAndForget is finish for a deletion: it also removes, and returns, the labels that are left without contacts.
func (e *editor) finishAndForget() (forgotten []string, err error) {
	absent, err := e.finish()
	if err != nil {
		return nil, err
	}
	labels := editLabels(e.labels, e.limits)
	defer labels.close()
	if forgotten, err = labels.forget(absent); err != nil {
		return nil, err
	}
	return forgotten, labels.save(e.w, &e.root)
}

// An eraser passes on the old slabs of an editor without the contacts that are to be deleted.
type eraser struct {
	*editor
	selected deletionFilter
}

func (e eraser) erase() error {
	out := newSlabWriter(e.editor)
	defer out.close()
	for _, old := range e.dir {
		erase := e.eraseFromNarrow
		if old.isWide() {
			erase = e.eraseFromWide
		}
		if err := erase(old, out); err != nil {
			return err
		}
	}
	return out.flush()
}

func (e eraser) eraseFromNarrow(old slab, out *slabWriter) error {
	return e.eraseFrom(old.entries[0], compareStarts, out.add, func() error { return out.keep(old) })
}

func (e eraser) eraseFromWide(old slab, before *slabWriter) error {
	if err := before.flush(); err != nil {
		return err
	}
	out := newWideWriter(e.editor)
	for _, part := range old.entries {
		if err := e.eraseFrom(part, compareByPair, out.add, func() error { return out.keep(part) }); err != nil {
			return err
		}
	}
	return out.end()
}

// eraseFrom passes on, in the order of compare, the spells that are left of a segment. If it loses none, it calls keep instead.
func (e eraser) eraseFrom(old entry, compare func(a, b spell) int, emit func(spell) error, keep func() error) error {
	if !e.selected.mayTouch(old) {
		return keep()
	}
	s, err := e.load(old)
	if err != nil {
		return err
	}
	if !e.selected.touches(s) {
		return keep()
	}
	if err := e.retire(old, s); err != nil {
		return err
	}
	spells, before := s.spells(), e.selected.before
	for i := range spells {
		if s := &spells[i]; s.From < before && e.selected.pairs(s.Pair) {
			e.changed.Add(interval{From: s.From, To: min(s.To, before-1)})
			s.From = before
		}
	}
	spells = slices.DeleteFunc(spells, spell.Empty)
	slices.SortFunc(spells, compare)
	for _, s := range spells {
		if err := emit(s); err != nil {
			return err
		}
	}
	return nil
}
