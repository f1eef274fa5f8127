package enumerate

import (
	"github.com/tplexdb/tplex/enumerate/internal/deal"
	"github.com/tplexdb/tplex/enumerate/internal/seeds"
	"github.com/tplexdb/tplex/enumerate/internal/window"
	"github.com/tplexdb/tplex/internal/temporal"
)

const (
	manyFresh    = 1024 // edges, from which on the seeds of a start are ordered by degeneracy
	circleDegree = 16   // neighbours; a seed with fewer builds its own neighbourhood quickly enough
)

// An orderer chooses the order of the seeds of a start.
type orderer struct {
	plan         *plan
	byYield      seeds.ByYield
	byDegeneracy seeds.ByDegeneracy
	circles      seeds.Circles
}

func newOrderer(p *plan) *orderer {
	o := &orderer{plan: p}
	o.byYield.Exact = p.sweep.sample != sample{} // samples add up only if all have the same turns
	o.circles.LeastDegree = min(circleDegree, p.limits.Sizes.Neighbourhood/2)
	return o
}

// order returns the seeds of the window's fresh edges. The result is valid until the next call.
func (o *orderer) order(w *window.Window, fresh []temporal.Edge, minDegree int, split *deal.Split) []seeds.Seed {
	if split != nil { // circles would change the order that all parts have agreed on
		order := o.byDegeneracy.Order(w, fresh)
		split.Sort(order, w.History().Vertices)
		return order
	}
	if len(fresh) >= min(manyFresh, o.plan.limits.Sizes.Neighbourhood) || w.Now() == o.plan.graph.Frames().From {
		return o.circles.Group(w, o.byDegeneracy.Order(w, fresh))
	}
	return o.circles.Group(w, o.byYield.Order(w, fresh, minDegree))
}
