package enumerate

import (
	"sync"
	"sync/atomic"

	"github.com/tplexdb/tplex/enumerate/internal/adjacency"
	"github.com/tplexdb/tplex/enumerate/internal/assign"
	"github.com/tplexdb/tplex/internal/spill"
)

// A task is some consecutive starts of an epoch for one worker, or one heavy start for all workers together. A task
// without an epoch only marks the end of one.
type task struct {
	epoch      *adjacency.Epoch
	assignment *assign.Assignment // nil unless the sweep is a Part
	first, end int                // the edges that start in it
	next       int64              // the frame after its last start
	progress   progressRange
	seedQueue  *seedQueue // nil unless all workers take part

	subtasks   []subtask    // one for each worker that takes part
	start      atomic.Int64 // the one that is being searched
	plexes     atomic.Int64
	overflowed atomic.Bool // see eager.go
	unfinished atomic.Int32
	done       chan struct{}
	collected  func() // if not nil, it is called when the task has been collected
}

// A subtask holds the plexes that one worker finds for a task.
type subtask struct {
	sorter *spill.KeySorter // nil if plexes are only counted

	// searching is held while the worker searches a seed of a seedQueue. In between, a checkpoint may exchange the sorter.
	searching  sync.Mutex
	incomplete bool // the search of a seed was stopped before it had found all plexes
}

func (t *task) sorters() (all []*spill.KeySorter) {
	for i := range t.subtasks {
		if sorter := t.subtasks[i].sorter; sorter != nil {
			all = append(all, sorter)
		}
	}
	return all
}

// finishSubtask closes done if the caller is the last worker to finish.
func (t *task) finishSubtask() {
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
