package index

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/tplexdb/tplex/internal/parallel"
	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/store"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A Change is the outcome of an ingest or a deletion, for the caller to commit.
type Change struct {
	Root  Root
	Ticks temporal.IntervalSet // where contacts came or went; empty if none did

	Forgotten []string // the labels that a deletion left without contacts
}

// An editor writes the next directory from front to back. Each old segment is either kept or retired (removed). New ones
// are built and encoded on all workers, and the pair table and the presence of vertices follow. It must be closed.
type editor struct {
	ctx           context.Context
	w             *store.Writer
	limits        resources.Limits
	root          Root
	labels        *Labels // the old ones
	segmentReader         // the old segments
	changed       temporal.Sketch

	out        []entry
	freed      []uint32 // the numbers of retired segments, oldest first
	nextNumber uint32
	encoding   *parallel.Line

	pairChanges, presenceChanges *spill.ParallelSorter[pairCount]
}

func newEditor(ctx context.Context, w *store.Writer, root Root, limits resources.Limits) (*editor, error) {
	labels, err := OpenLabels(w, root)
	if err != nil {
		return nil, err
	}
	old, err := openSegments(w, root, labels.Numbers())
	if err != nil {
		return nil, err
	}
	return &editor{
		ctx: ctx, w: w, limits: limits, root: root, labels: labels, segmentReader: old,
		nextNumber: old.presence.numbers, encoding: parallel.NewLine(limits.Encoders()),
		pairChanges:     spill.NewParallel(ctx, limits.Part(2).SortBudget(), &pairCountCodec, limits.Workers),
		presenceChanges: spill.NewParallel(ctx, limits.Part(8).SortBudget(), &pairCountCodec, limits.Workers),
	}, nil
}

func (e *editor) close() {
	e.encoding.Close()
	e.pairChanges.Close()
	e.presenceChanges.Close()
}

func (e *editor) load(old entry) (*segment, error) {
	if err := cmp.Or(context.Cause(e.ctx), old.requireRoom(e.limits)); err != nil {
		return nil, err
	}
	return loadSegment(e.w, old, e.vertices)
}

// keep passes on an old segment as it is.
func (e *editor) keep(old entry) { e.out = append(e.out, old) }

// retire removes an old segment, whose content is s. The next new one gets its number,
// so that the presence of the vertices that are in both stays as it is.
func (e *editor) retire(old entry, s *segment) error {
	e.w.Free(old.id)
	e.freed = append(e.freed, old.number)
	return e.count(s.pairs, s.vertices(), old.number, -1)
}

// put passes on a new segment, whose range of pairs begins with lowest. A worker calls build for it.
func (e *editor) put(lowest vertexPair, build func() (*segment, []vertex)) error {
	number, err := e.takeNumber()
	if err != nil {
		return err
	}
	position := len(e.out)
	e.out = append(e.out, entry{number: number, lowest: lowest})
	return e.encoding.Go(func() func() error {
		s, vertices := build()
		summary, data := s.describe(), s.encode(e.limits.Sizes.InlineRuns)
		return func() error {
			e.out[position].summary, e.out[position].id = summary, e.w.Put(data)
			return cmp.Or(e.w.Err(), e.count(s.pairs, vertices, number, +1))
		}
	})
}

func (e *editor) takeNumber() (uint32, error) {
	if len(e.freed) > 0 {
		number := e.freed[0]
		e.freed = e.freed[1:]
		return number, nil
	}
	if e.nextNumber == maxNumber {
		return 0, errors.New("the database has as many segments as it can take")
	}
	e.nextNumber++
	return e.nextNumber - 1, nil
}

// beginSlab makes the segment that was passed on at a position, if any was, the first of a slab.
func (e *editor) beginSlab(position int) {
	if position < len(e.out) {
		e.out[position].lowest = 0
	}
}

var countBuffers parallel.Pool[[]pairCount]

// count notes that a segment with the sorted pairs and vertices comes (change +1) or goes (-1).
func (e *editor) count(pairs []vertexPair, vertices []vertex, number uint32, change int64) error {
	if err := addCounts(e.pairChanges, pairs, func(pair vertexPair) pairCount { return pairCount{pair, change} }); err != nil {
		return err
	}
	if err := addCounts(e.presenceChanges, vertices, func(v vertex) pairCount { return pairCount{presenceKey(v, number), change} }); err != nil {
		return err
	}
	return context.Cause(e.ctx)
}

// addCounts gives a sorter the count of each item, many at a time.
func addCounts[T any](to *spill.ParallelSorter[pairCount], items []T, countOf func(T) pairCount) error {
	const atOnce = 16 << 10
	counts := countBuffers.Get()
	defer countBuffers.Put(counts)
	for some := range slices.Chunk(items, atOnce) {
		*counts = (*counts)[:0]
		for _, item := range some {
			*counts = append(*counts, countOf(item))
		}
		if err := to.Add(*counts...); err != nil {
			return err
		}
	}
	return nil
}

// finish writes the directory, the pair table and the presence, and brings the totals up to date.
// It returns the vertices that are left without contacts.
func (e *editor) finish() (absent []vertex, err error) {
	if err := e.encoding.Finish(); err != nil {
		return nil, err
	}
	out := directoryOf(e.out)
	e.w.Free(e.root.Segments)
	e.root.Segments = 0
	e.root.First, e.root.Last = 0, 0
	if len(out) > 0 {
		e.root.Segments = e.w.Put(out.encode())
		e.root.First, e.root.Last = out[0].From, out[len(out)-1].To
	}
	e.root.Contacts = out.contacts()
	if err := updatePairTable(e.w, &e.root, e.pairChanges, e.limits.Sizes.PageItems); err != nil {
		return nil, err
	}
	return updatePresence(e.w, &e.root, e.presence, e.presenceChanges, e.limits.Sizes)
}
