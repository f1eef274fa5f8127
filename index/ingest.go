package index

import (
	"context"

	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/store"
	"github.com/tplexdb/tplex/internal/temporal"
)

// An Ingest collects contacts in any order and merges them into an index. It must be closed.
type Ingest struct {
	before Root
	editor *editor
	labels *labelEditor
	spells *spill.ParallelSorter[spell]
	added  int64
}

// NewIngest begins to add to the index at root, which must not need an [Upgrade].
func NewIngest(ctx context.Context, w *store.Writer, root Root, limits resources.Limits) (*Ingest, error) {
	e, err := newEditor(ctx, w, root, limits)
	if err != nil {
		return nil, err
	}
	in := &Ingest{before: root, editor: e, labels: editLabels(e.labels, limits)}
	in.spells = in.newSorter()
	return in, nil
}

func (in *Ingest) newSorter() *spill.ParallelSorter[spell] {
	e := in.editor
	return spill.NewParallel(e.ctx, e.limits.SortBudget(), &spellsByStart, e.limits.Workers)
}

// Close removes the temporary files.
func (in *Ingest) Close() {
	in.spells.Close()
	in.editor.close()
	in.labels.close()
}

// Unknown is what Recall gives for a label that Intern has not been asked for.
const Unknown = ^temporal.Vertex(0)

// Recall fills vertices with the vertex of each label that Intern has seen, or Unknown.
// Several goroutines may call it at once, while none calls Intern.
func (in *Ingest) Recall(labels []string, vertices []temporal.Vertex) {
	in.labels.seen.getAll(labels, vertices)
}

// Intern returns the vertex of a label, and makes one if it is new. The caller must then add a contact of it.
func (in *Ingest) Intern(label string) (temporal.Vertex, error) { return in.labels.intern(label) }

// Add takes a copy of the spells.
func (in *Ingest) Add(spells []temporal.Spell[temporal.Vertex]) error {
	in.added += int64(len(spells))
	for _, s := range spells {
		if s.To > s.From {
			in.editor.root.Durations = true
		}
	}
	return in.spells.Add(spells...)
}

// Rescale multiplies the times that were added so far.
func (in *Ingest) Rescale(factor int64) error {
	coarse := in.spells
	defer coarse.Close()
	in.spells = in.newSorter()
	return coarse.Each(func(spells []spell) error {
		for i := range spells {
			spells[i].From *= factor
			spells[i].To *= factor
		}
		return in.spells.Add(spells...)
	})
}

// Finish writes the new segments, and reports now and then the share that is done. Only Close may follow.
func (in *Ingest) Finish(progress func(share float64)) (Change, error) {
	e := in.editor
	in.labels.endInterning()
	if err := in.merge(progress); err != nil {
		return Change{}, err
	}
	in.spells.Close()
	if len(e.changed.Set) == 0 {
		return Change{Root: in.before}, nil
	}
	if _, err := e.finish(); err != nil {
		return Change{}, err
	}
	if err := in.labels.save(e.w, &e.root); err != nil {
		return Change{}, err
	}
	return Change{Root: e.root, Ticks: e.changed.Set}, nil
}

func (in *Ingest) merge(progress func(share float64)) error {
	m := newMerger(in.editor)
	defer m.close()
	done := int64(0)
	err := in.spells.Each(func(spells []spell) error {
		for _, s := range spells {
			if err := m.add(s); err != nil {
				return err
			}
		}
		done += int64(len(spells))
		if done < in.added {
			progress(float64(done) / float64(in.added))
		}
		return nil
	})
	if err != nil {
		return err
	}
	return m.end()
}
