package enumerate

import (
	"context"

	"github.com/tplexdb/tplex/enumerate/internal/assign"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A Part is one of several sweeps that together find each plex once. Which ones it finds depends
// only on the graph and on the Sweep's K, minimums and starts. The zero Part finds all.
type Part struct {
	Index int // from 0
	Of    int
}

// PartRules names the rules by which plexes go to parts. Parts add up only if they agree on it.
const PartRules = assign.Version

// nextAssignment returns a function that picks this part's work from the starts of the next epoch. Epochs load in parallel
// but must be assigned in order, so the function waits for that of the previous epoch.
func (s *scheduler) nextAssignment(ctx context.Context, starts temporal.Interval) func(*temporal.Epoch) (*assign.Assignment, error) {
	previous, assigned := s.lastAssigned, make(chan struct{})
	s.lastAssigned = assigned
	return func(epoch *temporal.Epoch) (*assign.Assignment, error) {
		if s.plan.sweep.Part.Of <= 1 {
			return nil, nil
		}
		if previous != nil {
			if _, err := receive(ctx, previous); err != nil {
				return nil, err
			}
		}
		defer close(assigned)
		return s.assigner.Assign(epoch, starts), nil
	}
}
