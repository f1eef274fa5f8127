package enumerate

import (
	"cmp"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/tplexdb/tplex/enumerate/internal/adjacency"
	"github.com/tplexdb/tplex/enumerate/internal/neighbourhood"
	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A plan is what all goroutines of one sweep share.
type plan struct {
	sweep    Sweep
	graph    Graph
	limits   resources.Limits
	criteria neighbourhood.Criteria // before a start or the topBound has raised them
	budget   *spill.Budget          // nil if plexes are only counted

	counter  counter
	topBound topBound
	awaited  atomic.Pointer[task] // nil while the collector is not waiting for the search
	stopped  atomic.Bool          // cheaper to poll than a context
}

func newPlan(g Graph, s Sweep, limits resources.Limits) *plan {
	criteria := neighbourhood.Criteria{
		K: s.K, MinSize: s.MinSize, MaxSize: cmp.Or(s.MaxSize, math.MaxInt), Without: neighbourhood.GroupOf(s.Without),
	}
	for _, group := range slices.SortedFunc(slices.Values(s.Groups), byLength) { // the smallest makes the fewest branches
		criteria.Groups = append(criteria.Groups, neighbourhood.GroupOf(group))
	}
	return &plan{sweep: s, graph: g, limits: limits, criteria: criteria, counter: counter{show: s.Progress}, topBound: topBound{top: s.Top}}
}

func byLength(a, b []temporal.Rank) int { return cmp.Compare(len(a), len(b)) }

// criteriaAt returns what a plex of a start has to meet, given the best ones so far.
func (p *plan) criteriaAt(start int64) neighbourhood.Criteria {
	c := p.criteria
	c.Through = p.sweep.mustReach(start)
	p.topBound.raise(&c, start)
	return c
}

// reduction returns the rules that drop the vertices which no plex of the starts can have.
func (p *plan) reduction(starts temporal.Interval) adjacency.Reduction {
	c := p.criteriaAt(starts.From)
	r := adjacency.Reduction{LastStart: starts.To, MinDegree: c.MinDegree()}
	if len(c.Groups) > 0 && c.Hops() > 0 {
		r.Near, r.Hops = c.Groups[0].Has, c.Hops()
	}
	return r
}

// A counter adds up the plexes of all workers, and reports progress.
type counter struct {
	plexes atomic.Int64

	show    func(share float64, plexes int64)
	showing sync.Mutex
	done    float64
}

// advance says that at least the given share is done. It never makes a worker wait.
func (c *counter) advance(share float64) {
	if c.show == nil || !c.showing.TryLock() {
		return
	}
	defer c.showing.Unlock()
	c.done = max(c.done, share)
	c.show(c.done, c.plexes.Load())
}
