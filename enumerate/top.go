package enumerate

import (
	"cmp"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/tplexdb/tplex/enumerate/internal/neighbourhood"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A Top is the N largest plexes, or the N longest. Among equals, an earlier start comes first.
type Top struct {
	N       int64
	Longest bool
	AnyTie  bool // any of equals will do, so only better ones are sought
}

func (t Top) isTracked() bool { return t.N > 0 && t.N <= maxTop }

// maxTop is the largest N for which a sweep keeps track of the best so far.
const maxTop = 1 << 20

// A score is the sort key of a plex in a Top.
type score struct{ measure, start int64 }

func compareScores(a, b score) int {
	return cmp.Or(cmp.Compare(b.measure, a.measure), cmp.Compare(a.start, b.start))
}

// A topBound is the lower bound of a top-N search. Once N plexes are known, one that sorts after the last of them cannot
// be in the Top, so that one's size or span becomes a minimum for all workers.
type topBound struct {
	top  Top
	last atomic.Pointer[score] // the Nth best, or nil while fewer are known

	mu   sync.Mutex
	best []score // the best N when last was set, and some that have come since
}

func (b *topBound) rises() bool { return b.top.isTracked() }

// add takes a plex that meets all conditions of the sweep.
func (b *topBound) add(frames temporal.Interval, size int) {
	s := score{int64(size), frames.From}
	if b.top.Longest {
		s.measure = frames.To - frames.From
	}
	if last := b.last.Load(); last != nil && compareScores(s, *last) >= 0 {
		return
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	b.best = append(b.best, s)
	if n := int(b.top.N); len(b.best) >= n+n/16 { // so that a large N is not sorted for each plex
		slices.SortFunc(b.best, compareScores)
		b.best = b.best[:n]
		b.last.Store(new(b.best[n-1]))
	}
}

// raise lifts the criteria of a start to the bound. Without AnyTie, a tie still counts unless the start is later, since
// plexes of one start are ordered by their ends and members, which a score does not have.
func (b *topBound) raise(c *neighbourhood.Criteria, start int64) {
	last := b.last.Load()
	if last == nil {
		return
	}
	least := last.measure
	if start > last.start || b.top.AnyTie {
		least++
	}
	if b.top.Longest {
		c.Through = max(c.Through, start+least)
	} else {
		c.MinSize = max(c.MinSize, int(least))
	}
}
