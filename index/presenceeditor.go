package index

import (
	"slices"

	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/store"
	"github.com/tplexdb/tplex/internal/wire"
)

// presenceKey returns a key for a vertex in a segment that sorts by vertex, as a pair does by its lower end.
func presenceKey(v vertex, number uint32) vertexPair { return vertexPair(v)<<32 | vertexPair(number) }

// A presenceEditor rewrites the pages of presence that changes fall in.
type presenceEditor struct {
	w          *store.Writer
	old        *presence
	pages      []store.ID
	inlineRuns int
	absent     []vertex // those that are in no segment any more

	position int          // of the open page
	page     presencePage // nil if none is open
	changes  []pairCount  // of one vertex
	before   []numberRun  // scratch
	after    []numberRun  // scratch
}

// updatePresence applies changes to presence keys, and returns the vertices that they leave in no segment.
func updatePresence(w *store.Writer, root *Root, old *presence, changes *spill.ParallelSorter[pairCount], sizes resources.Sizes) (absent []vertex, err error) {
	if root.Presence == 0 {
		old.dir.pageSize = sizes.PageItems/8 + 1 // a vertex has far more to store here than its label
	}
	p := presenceEditor{w: w, old: old, pages: slices.Clone(old.dir.pages), inlineRuns: sizes.InlineRuns}
	if err := eachNetCount(changes, p.take); err != nil {
		return nil, err
	}
	if err := p.endVertex(); err != nil {
		return nil, err
	}
	p.closePage()
	w.Free(root.Presence)
	root.Presence = w.Put(presenceDirectory{old.dir.pageSize, p.pages}.encode())
	return p.absent, nil
}

func (p *presenceEditor) take(change pairCount) error {
	if len(p.changes) > 0 && p.changes[0].pair>>32 != change.pair>>32 {
		if err := p.endVertex(); err != nil {
			return err
		}
	}
	p.changes = append(p.changes, change)
	return nil
}

// endVertex applies the changes of one vertex.
func (p *presenceEditor) endVertex() (err error) {
	if len(p.changes) == 0 {
		return nil
	}
	v, _ := p.changes[0].pair.Ends()
	position, at := int(v)/p.old.dir.pageSize, int(v)%p.old.dir.pageSize
	if err := p.openPage(position); err != nil {
		return err
	}
	if p.before, err = p.page.appendSegments(p.before[:0], at, p.old.numbers); err != nil {
		return err
	}
	p.after = changeRuns(p.after[:0], p.before, p.changes)
	p.changes = p.changes[:0]

	var set wire.Buffer
	if len(p.after) > 0 {
		putRuns(&set, p.after, p.inlineRuns)
	} else {
		p.absent = append(p.absent, v)
	}
	p.page[at] = set
	return nil
}

// changeRuns appends to after the numbers of before, with those of the sorted changes added or taken away. It overwrites before.
func changeRuns(after, before []numberRun, changes []pairCount) []numberRun {
	for _, change := range changes {
		number := uint32(change.pair)
		for len(before) > 0 && before[0].last < number {
			after = extendRuns(after, before[0])
			before = before[1:]
		}
		if len(before) > 0 && before[0].first <= number { // the number cuts this run in two
			if before[0].first < number {
				after = extendRuns(after, numberRun{before[0].first, number - 1})
			}
			before[0].first = number + 1
			if before[0].first > before[0].last {
				before = before[1:]
			}
		}
		if change.value > 0 {
			after = extendRuns(after, numberRun{number, number})
		}
	}
	for _, run := range before {
		after = extendRuns(after, run)
	}
	return after
}

func extendRuns(runs []numberRun, next numberRun) []numberRun {
	if last := len(runs) - 1; last >= 0 && runs[last].last+1 == next.first {
		runs[last].last = next.last
		return runs
	}
	return append(runs, next)
}

func (p *presenceEditor) openPage(position int) error {
	if p.page != nil && p.position == position {
		return nil
	}
	p.closePage()
	page, err := p.old.page(position)
	if err != nil {
		return err
	}
	p.position, p.page = position, slices.Clone(page)
	return p.w.Err()
}

func (p *presenceEditor) closePage() {
	if p.page == nil {
		return
	}
	for len(p.pages) <= p.position {
		p.pages = append(p.pages, 0)
	}
	p.w.Free(p.pages[p.position])
	p.pages[p.position] = 0
	if slices.ContainsFunc(p.page, func(set []byte) bool { return len(set) > 0 }) {
		p.pages[p.position] = p.w.Put(p.page.encode())
	}
	p.page = nil
}
