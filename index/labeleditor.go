package index

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"math"
	"slices"
	"sync"

	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/store"
	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/internal/wire"
)

// A labelEditor adds or removes labels. It holds only those that it is asked about,
// and reads and rewrites only the pages that they fall in. It must be closed.
type labelEditor struct {
	old      *Labels
	pageSize int
	seen     labelTable

	added   []newLabel // by vertex, from the first that is new
	byLabel []newLabel // the same, once sorting is done
	sorting sync.WaitGroup
	sortErr error

	forgotten      []vertex        // ascending
	forgottenRanks []temporal.Rank // ascending
}

type newLabel struct {
	prefix uint64 // its first bytes, which settle most comparisons
	text   uint32 // its position in seen.texts
	vertex vertex
	before temporal.Rank // the rank of the first old label that sorts after it
}

func editLabels(old *Labels, limits resources.Limits) *labelEditor {
	return &labelEditor{
		old: old, pageSize: cmp.Or(old.dir.pageSize, limits.Sizes.PageItems),
		seen: labelTable{space: spill.NewSpace(limits.LabelBytes(), limits.TempDir)},
	}
}

func (e *labelEditor) close() {
	e.sorting.Wait()
	e.seen.space.Close()
}

// numbers returns how many vertex numbers have been given out, with the new ones.
func (e *labelEditor) numbers() int { return e.old.Numbers() + len(e.added) }

// intern returns the vertex of a label, and makes one if it is new.
func (e *labelEditor) intern(label string) (vertex, error) {
	if v := e.seen.get(temporal.KeyOf(label), label); v != Unknown {
		return v, nil
	}
	rank, found, err := e.old.search(label)
	if err != nil {
		return 0, err
	}
	if !found {
		return e.add(label, rank)
	}
	v, err := e.old.vertexRanked(rank)
	if err != nil {
		return 0, err
	}
	_, err = e.seen.put(label, v)
	return v, err
}

func (e *labelEditor) add(label string, before temporal.Rank) (vertex, error) {
	if e.numbers() == math.MaxInt32 {
		return 0, errors.New("the database has as many vertices as it can take")
	}
	v := vertex(e.numbers())
	text, err := e.seen.put(label, v)
	if err != nil {
		return 0, err
	}
	if e.added, err = spill.Grow(e.seen.space, e.added, 1); err != nil {
		return 0, err
	}
	var prefix [8]byte
	copy(prefix[:], label)
	e.added = append(e.added, newLabel{binary.BigEndian.Uint64(prefix[:]), text, v, before})
	return v, nil
}

// endInterning starts to sort the new labels, while the caller goes on to other work.
func (e *labelEditor) endInterning() {
	e.seen.dropSlots()
	e.sorting.Go(func() {
		e.byLabel, e.sortErr = spill.Make[newLabel](e.seen.space, len(e.added))
		copy(e.byLabel, e.added)
		slices.SortFunc(e.byLabel, func(a, b newLabel) int {
			if a.prefix != b.prefix {
				return cmp.Compare(a.prefix, b.prefix)
			}
			return bytes.Compare(e.seen.texts.at(a.text), e.seen.texts.at(b.text))
		})
	})
}

// forget removes the vertices, which must ascend, and returns their labels.
func (e *labelEditor) forget(vertices []vertex) (labels []string, err error) {
	e.forgotten = vertices
	for _, v := range vertices {
		label, err := e.old.Label(v)
		if err != nil {
			return nil, err
		}
		rank, found, err := e.old.search(label)
		if err != nil {
			return nil, err
		}
		if !found {
			return nil, store.Damaged("the labels do not match the contacts")
		}
		labels = append(labels, label)
		e.forgottenRanks = append(e.forgottenRanks, rank)
	}
	slices.Sort(e.forgottenRanks)
	return labels, nil
}

// save writes what changed.
func (e *labelEditor) save(w *store.Writer, root *Root) (err error) {
	e.sorting.Wait()
	if e.sortErr != nil || len(e.added)+len(e.forgotten) == 0 {
		return e.sortErr
	}
	dir := labelDirectory{pageSize: e.pageSize, numbers: e.numbers(), living: e.old.Living() + len(e.added) - len(e.forgotten)}
	if dir.names, err = e.saveNames(w); err != nil {
		return err
	}
	if dir.order, err = e.saveOrder(w); err != nil {
		return err
	}
	w.Free(root.Labels)
	root.Labels = w.Put(dir.encode())
	root.Vertices = int64(dir.living)
	return nil
}

func (e *labelEditor) saveNames(w *store.Writer) (pages []store.ID, err error) {
	old, forgotten := e.old.dir, e.forgotten
	for first := 0; first < e.numbers(); first += e.pageSize {
		position, end := len(pages), min(first+e.pageSize, e.numbers())
		if end <= old.numbers && (len(forgotten) == 0 || int(forgotten[0]) >= end) {
			pages = append(pages, old.names[position])
			continue
		}
		if position < len(old.names) {
			w.Free(old.names[position])
		}
		var page wire.Buffer
		for v := vertex(first); int(v) < end; v++ {
			if len(forgotten) > 0 && forgotten[0] == v {
				forgotten = forgotten[1:]
				page.Text("")
			} else if err := e.putName(&page, v); err != nil {
				return nil, err
			}
		}
		pages = append(pages, w.Put(page))
	}
	return pages, nil
}

func (e *labelEditor) putName(page *wire.Buffer, v vertex) error {
	if position := int(v) - e.old.Numbers(); position >= 0 {
		page.Bytes(e.seen.texts.at(e.added[position].text))
		return nil
	}
	label, err := e.old.Label(v)
	page.Text(label)
	return err
}
