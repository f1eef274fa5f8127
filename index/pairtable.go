package index

import (
	"cmp"

	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/store"
	"github.com/tplexdb/tplex/internal/wire"
)

// The pair table counts, for each pair, the segments that hold it. It tells how many distinct pairs
// there are without reading the segments. Its pages and its directory are both lists of a pair and a number, sorted by pair.
type pairItem[N int64 | store.ID] struct {
	pair  vertexPair
	value N
}

type (
	pairCount = pairItem[int64]    // a pair and the number of its segments, or a change to that
	pairPage  = pairItem[store.ID] // the first pair of a page, and the page's blob
)

var pairCountCodec = spill.Codec[pairCount]{
	Compare: func(a, b pairCount) int { return cmp.Compare(a.pair, b.pair) },
	Key:     func(c pairCount) int64 { return int64(c.pair) },
	Size:    func(pairCount) int { return 16 },
	Write: func(b *wire.Buffer, before, c pairCount) {
		b.Uint(uint64(c.pair - before.pair))
		b.Int(c.value)
	},
	Read: func(r *wire.Reader, before pairCount) pairCount {
		return pairCount{before.pair + vertexPair(r.Uint()), r.Int()}
	},
}

func encodePairItems[N int64 | store.ID](items []pairItem[N]) []byte {
	b := make(wire.Buffer, 0, 3*len(items))
	b.Count(len(items))
	var before vertexPair
	for _, item := range items {
		putPair(&b, before, item.pair)
		b.Uint(uint64(item.value))
		before = item.pair
	}
	return b
}

func decodePairItems[N int64 | store.ID](r *wire.Reader) []pairItem[N] {
	items := make([]pairItem[N], r.Count())
	var pair vertexPair
	for i := range items {
		pair = getPair(r, pair)
		items[i] = pairItem[N]{pair, N(r.Uint())}
	}
	return items
}

func loadPairPages(r store.Reader, root Root) ([]pairPage, error) {
	if root.PairTable == 0 {
		return nil, nil
	}
	return store.Load(r, root.PairTable, "the directory of pairs", decodePairItems[store.ID])
}

func loadPairCounts(r store.Reader, page pairPage) ([]pairCount, error) {
	return store.Load(r, page.value, "the table of pairs", decodePairItems[int64])
}

// eachNetCount adds up the counts of each pair, and calls use, in order of pairs, with each sum that is not 0.
func eachNetCount(counts *spill.ParallelSorter[pairCount], use func(pairCount) error) error {
	defer counts.Close()
	var sum pairCount
	useSum := func() error {
		if sum.value == 0 {
			return nil
		}
		return use(sum)
	}
	err := counts.Each(func(some []pairCount) error {
		for _, c := range some {
			if c.pair != sum.pair {
				if err := useSum(); err != nil {
					return err
				}
				sum = pairCount{pair: c.pair}
			}
			sum.value += c.value
		}
		return nil
	})
	if err != nil {
		return err
	}
	return useSum()
}

// A pairTableEditor rewrites the pages that changes fall in.
type pairTableEditor struct {
	w        *store.Writer
	pageSize int
	oldPages []pairPage  // not yet reached
	old      []pairCount // the rest of the page that is open
	waiting  []pairCount // for the next new page
	pages    []pairPage
	pairs    int64
}

func updatePairTable(w *store.Writer, root *Root, changes *spill.ParallelSorter[pairCount], pageSize int) error {
	oldPages, err := loadPairPages(w, *root)
	if err != nil {
		return err
	}
	t := pairTableEditor{w: w, pageSize: pageSize, oldPages: oldPages, pairs: root.Pairs}
	if err := eachNetCount(changes, t.apply); err != nil {
		return err
	}
	if err := t.seek(afterAllPairs); err != nil {
		return err
	}
	t.write(len(t.waiting))

	w.Free(root.PairTable)
	root.PairTable = 0
	if len(t.pages) > 0 {
		root.PairTable = w.Put(encodePairItems(t.pages))
	}
	root.Pairs = t.pairs
	return nil
}

func (t *pairTableEditor) apply(change pairCount) error {
	if err := t.seek(change.pair); err != nil {
		return err
	}
	segments := change.value
	if len(t.old) > 0 && t.old[0].pair == change.pair {
		segments += t.old[0].value
		t.old = t.old[1:]
		t.pairs--
	}
	if segments > 0 {
		t.put(pairCount{change.pair, segments})
		t.pairs++
	}
	return nil
}

// seek passes on everything before pair, and opens the page that pair belongs in.
func (t *pairTableEditor) seek(pair vertexPair) error {
	for {
		for len(t.old) > 0 && t.old[0].pair < pair {
			t.put(t.old[0])
			t.old = t.old[1:]
		}
		if len(t.oldPages) == 0 || pair < t.oldPages[0].pair {
			return nil
		}
		if err := t.nextPage(pair); err != nil {
			return err
		}
	}
}

// nextPage keeps the next old page as it is if it lies wholly before pair, and otherwise opens it.
func (t *pairTableEditor) nextPage(pair vertexPair) (err error) {
	page := t.oldPages[0]
	t.oldPages = t.oldPages[1:]
	before := len(t.oldPages) > 0 && t.oldPages[0].pair <= pair
	leavesTinyPage := len(t.waiting) > 0 && len(t.waiting) < t.pageSize/2
	if before && !leavesTinyPage {
		t.write(len(t.waiting))
		t.pages = append(t.pages, page)
		return nil
	}
	t.w.Free(page.value)
	t.old, err = loadPairCounts(t.w, page)
	return err
}

// put takes the next pair. Half a page is held back, so that the last page is never tiny.
func (t *pairTableEditor) put(c pairCount) {
	t.waiting = append(t.waiting, c)
	if 2*len(t.waiting) >= 3*t.pageSize {
		t.write(t.pageSize)
	}
}

// write makes a page of the first n pairs that are waiting.
func (t *pairTableEditor) write(n int) {
	if n == 0 {
		return
	}
	id := t.w.Put(encodePairItems(t.waiting[:n]))
	t.pages = append(t.pages, pairPage{t.waiting[0].pair, id})
	t.waiting = append(t.waiting[:0], t.waiting[n:]...)
}
