package enumerate

import (
	"sync"
	"sync/atomic"

	"github.com/tplexdb/tplex/enumerate/internal/deal"
	"github.com/tplexdb/tplex/enumerate/internal/window"
	"github.com/tplexdb/tplex/internal/spill"
)

// A task is some consecutive starts of a history for one worker, or one heavy start that all workers share.
// A task without a history only marks the end of a leg.
type task struct {
	history    *window.History
	hand       *deal.Hand // nil unless the sweep is a Part
	first, end int        // the edges that start in it
	next       int64      // the frame after its last start
	share      share
	agenda     *agenda // nil unless the task is shared

	stints     []stint // one for each worker that takes part
	plexes     atomic.Int64
	overflowed atomic.Bool // see eager.go
	unfinished atomic.Int32
	done       chan struct{}
	collected  func() // if not nil, it is called when the task has been collected
}

// A stint is one worker's share of a task.
type stint struct {
	sorter *spill.KeySorter // nil if plexes are only counted

	// In a shared task the collector may exchange the sorter, whenever the worker is not using it. See resume.go.
	inTurn   sync.Mutex
	cutShort bool // a turn has not found all its plexes
}

func (t *task) sorters() (all []*spill.KeySorter) {
	for i := range t.stints {
		if sorter := t.stints[i].sorter; sorter != nil {
			all = append(all, sorter)
		}
	}
	return all
}

// finishStint says that one of the workers has done its stint.
func (t *task) finishStint() {
	if t.unfinished.Add(-1) == 0 {
		close(t.done)
	}
}

// discard frees what the task's plexes take.
func (t *task) discard() {
	for _, sorter := range t.sorters() {
		sorter.Close()
	}
}
