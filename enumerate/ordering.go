package enumerate

import (
	"github.com/tplexdb/tplex/enumerate/internal/adjacency"
	"github.com/tplexdb/tplex/enumerate/internal/assign"
	"github.com/tplexdb/tplex/enumerate/internal/seeds"
	"github.com/tplexdb/tplex/internal/temporal"
)

const (
	manyFresh   = 1024 // a start with at least this many fresh edges gets the degeneracy order
	batchDegree = 16   // a seed with fewer neighbours builds its own neighbourhood quickly enough
)

// An orderer chooses the order of the seeds of a start.
type orderer struct {
	plan         *plan
	byCost       seeds.ByCost
	byDegeneracy seeds.ByDegeneracy
	batcher      seeds.Batcher
}

func newOrderer(p *plan) *orderer {
	o := &orderer{plan: p}
	o.byCost.Exact = p.sweep.sample != nil // so that a sample does not depend on where the tasks are cut
	o.batcher.LeastDegree = min(batchDegree, p.limits.Sizes.Neighbourhood/2)
	return o
}

// order returns the seeds of the cursor's fresh edges. The result is valid until the next call.
func (o *orderer) order(cursor *adjacency.Cursor, fresh []temporal.Edge, minDegree int, split *assign.Split) []seeds.Seed {
	if split != nil { // batching would change the order that all parts have agreed on
		order := o.byDegeneracy.Order(cursor, fresh)
		split.Sort(order, cursor.Epoch().Vertices)
		return order
	}
	if len(fresh) >= min(manyFresh, o.plan.limits.Sizes.Neighbourhood) || cursor.Now() == o.plan.graph.Frames().From {
		return o.batcher.Batch(cursor, o.byDegeneracy.Order(cursor, fresh))
	}
	return o.batcher.Batch(cursor, o.byCost.Order(cursor, fresh, minDegree))
}
