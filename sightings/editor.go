package sightings

import (
	"cmp"
	"context"

	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/spill"
)

// An editor writes the next directory, and keeps the roster in step with its blocks. It must be closed.
type editor struct {
	ctx     context.Context
	w       Blobs
	limits  resources.Limits
	root    Root
	out     directory
	counts  *spill.Sorter[item] // changes to the roster
	changed bool
}

func newEditor(ctx context.Context, w Blobs, root Root, limits resources.Limits) *editor {
	return &editor{ctx: ctx, w: w, limits: limits, root: root, counts: spill.New(ctx, limits.Part(8).SortBudget(), &itemCodec)}
}

func (e *editor) close() { e.counts.Close() }

// put writes a new block.
func (e *editor) put(b block) error {
	e.out = append(e.out, entry{e.w.Put(b.encode()), b.describe(e.root.Space())})
	return cmp.Or(e.w.Err(), e.count(b, +1))
}

// retire removes an old block, whose content is b.
func (e *editor) retire(old entry, b block) error {
	e.w.Free(old.id)
	return e.count(b, -1)
}

func (e *editor) count(b block, sign int64) error {
	e.changed = true
	for label, n := range b.tally() {
		if err := e.counts.Add(item{label, sign * n}); err != nil {
			return err
		}
	}
	return nil
}

// finish writes the directory and the roster. It returns the labels that are left without sightings, in byte order.
func (e *editor) finish() (gone []string, err error) {
	if !e.changed {
		return nil, nil
	}
	e.w.Free(e.root.Blocks)
	e.root.Blocks = 0
	if len(e.out) > 0 {
		e.root.Blocks = e.w.Put(e.out.encode())
	}
	e.root = e.root.withTotals(e.out)
	return updateRoster(e.w, &e.root, e.counts, e.limits.Sizes.PageItems)
}
