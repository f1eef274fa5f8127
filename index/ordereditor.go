package index

import (
	"github.com/tplexdb/tplex/internal/store"
	"github.com/tplexdb/tplex/internal/temporal"
)

// An orderEditor writes the next pages of the order of labels, from front to back.
type orderEditor struct {
	w         *store.Writer
	old       *Labels
	pageSize  int
	added     []newLabel      // still to come, in order
	forgotten []temporal.Rank // still to go, in order
	waiting   []vertex
	pages     []orderPage
}

// saveOrder rewrites the pages of the order that a label comes into or leaves.
func (e *labelEditor) saveOrder(w *store.Writer) ([]orderPage, error) {
	o := orderEditor{w: w, old: e.old, pageSize: e.pageSize, added: e.byLabel, forgotten: e.forgottenRanks}
	for position := range e.old.dir.order {
		if err := o.copyPage(position); err != nil {
			return nil, err
		}
	}
	o.putAddedBefore(temporal.Rank(e.old.Living()))
	o.flush()
	return o.pages, nil
}

// copyPage keeps an old page, or rewrites it if it gains or loses a label.
// A label that lies between two pages goes to the end of the first.
func (o *orderEditor) copyPage(position int) error {
	first, page := o.old.dir.firstRank(position), o.old.dir.order[position]
	gains := len(o.added) > 0 && o.added[0].before <= page.end
	loses := len(o.forgotten) > 0 && o.forgotten[0] < page.end
	if !gains && !loses {
		o.flush()
		o.addPage(page.id, int(page.end-first))
		return nil
	}
	vertices, err := o.old.orderAt(position)
	if err != nil {
		return err
	}
	o.w.Free(page.id)
	for i, v := range vertices {
		rank := first + temporal.Rank(i)
		o.putAddedBefore(rank)
		if len(o.forgotten) > 0 && o.forgotten[0] == rank {
			o.forgotten = o.forgotten[1:]
		} else {
			o.put(v)
		}
	}
	o.putAddedBefore(page.end)
	return nil
}

func (o *orderEditor) putAddedBefore(rank temporal.Rank) {
	for len(o.added) > 0 && o.added[0].before <= rank {
		o.put(o.added[0].vertex)
		o.added = o.added[1:]
	}
}

// put takes the next vertex. A page's worth is held back, so that the last page is never tiny.
func (o *orderEditor) put(v vertex) {
	o.waiting = append(o.waiting, v)
	if len(o.waiting) == 2*o.pageSize {
		o.write(o.pageSize)
	}
}

// flush writes all that is waiting, as two halves if it is too much for a page.
func (o *orderEditor) flush() {
	if len(o.waiting) > o.pageSize {
		o.write(len(o.waiting) / 2)
	}
	if len(o.waiting) > 0 {
		o.write(len(o.waiting))
	}
}

func (o *orderEditor) write(n int) {
	o.addPage(o.w.Put(encodeOrder(o.waiting[:n])), n)
	o.waiting = append(o.waiting[:0], o.waiting[n:]...)
}

func (o *orderEditor) addPage(id store.ID, vertices int) {
	end := temporal.Rank(vertices)
	if len(o.pages) > 0 {
		end += o.pages[len(o.pages)-1].end
	}
	o.pages = append(o.pages, orderPage{id, end})
}
