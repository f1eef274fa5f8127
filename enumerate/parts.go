package enumerate

import (
	"context"

	"github.com/tplexdb/tplex/enumerate/internal/deal"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A Part is one of several sweeps that together find each plex once. Which ones it finds depends
// only on the graph and on the Sweep's K, minimums and starts. The zero Part finds all.
type Part struct {
	Index int // from 0
	Of    int
}

// PartRules names the rules by which plexes go to parts. Parts add up only if they agree on it.
const PartRules = deal.Version

// A dealing lets the legs of a sweep be dealt one after another, though they are loaded at the same time.
type dealing struct {
	dealer *deal.Dealer  // nil if the sweep is whole
	last   chan struct{} // closed when the latest leg has been dealt
}

func newDealing(p Part) dealing {
	if p.Of <= 1 {
		return dealing{}
	}
	d := dealing{dealer: deal.NewDealer(p.Index, p.Of), last: make(chan struct{})}
	close(d.last)
	return d
}

// next returns a function that deals the next leg, once those before it have been dealt.
func (d *dealing) next(ctx context.Context, l leg) func(*temporal.Epoch) (*deal.Hand, error) {
	if d.dealer == nil {
		return func(*temporal.Epoch) (*deal.Hand, error) { return nil, nil }
	}
	before, dealt := d.last, make(chan struct{})
	d.last = dealt
	return func(epoch *temporal.Epoch) (*deal.Hand, error) {
		if _, err := receive(ctx, before); err != nil {
			return nil, err
		}
		defer close(dealt)
		return d.dealer.Deal(epoch, l.starts), nil
	}
}
