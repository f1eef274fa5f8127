package cover

import (
	"cmp"
	"container/heap"

	"github.com/tplexdb/tplex/internal/temporal"
)

// A wakeUp is the first frame in which a vertex is not covered any more.
type wakeUp struct {
	frame  int64
	vertex vertex
}

// wakeUps is a heap, with the earliest on top.
type wakeUps []wakeUp

func (w wakeUps) Len() int           { return len(w) }
func (w wakeUps) Less(i, j int) bool { return cmp.Less(w[i].frame, w[j].frame) }
func (w wakeUps) Swap(i, j int)      { w[i], w[j] = w[j], w[i] }
func (w *wakeUps) Push(x any)        { *w = append(*w, x.(wakeUp)) }
func (w *wakeUps) Pop() any          { *w = (*w)[:len(*w)-1]; return nil }

func (w wakeUps) next() int64 {
	if len(w) == 0 {
		return temporal.Never
	}
	return w[0].frame
}

func (w *wakeUps) push(added wakeUp) {
	*w = append(*w, added)
	heap.Fix(w, len(*w)-1)
}

func (w *wakeUps) pop() vertex {
	v := (*w)[0].vertex
	heap.Pop(w)
	return v
}
