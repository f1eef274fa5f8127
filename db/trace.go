package db

import (
	"context"
	"iter"

	"github.com/tplexdb/tplex/internal/seq"
)

// TraceOptions say where chains of contacts start, and which of them count.
type TraceOptions struct {
	Vertex      string // passes it on from the start of the window
	Generations int    // the most contacts in a chain; 0 means no limit
	Latency     int64  // someone who is reached at t passes it on in contacts later than t+Latency
	Backward    bool   // mirror time: the chains lead to Vertex, by the end of the window
}

// An Arrival says when and how someone is first reached. Backward, it is the last contact that starts a chain from them.
type Arrival struct {
	Vertex     string
	Time       int64
	Generation int    // the fewest contacts of a chain that arrives then
	Source     string // the one before Vertex on such a chain; of several, the first in byte order
}

// Trace lists who can be reached from a vertex by a chain of contacts in the window of the filter, in the order of arrival.
// If the selection has a Δ, a contact counts only while some plex holds both its ends.
// That is exact, and lists no plexes, so it cannot heed a minimum duration. The rest of the filter is ignored.
func (sel *Selection) Trace(ctx context.Context, o TraceOptions) iter.Seq2[Arrival, error] {
	return seq.Produce(func(emit func(Arrival) error) error {
		origin, window, err := sel.personIn(ctx, o.Vertex)
		if err != nil || window.Empty() {
			return err
		}
		if o.Generations < 0 || o.Latency < 0 || o.Latency > MaxTime {
			return invalid("the generations must not be negative, and the latency must be from 0 to %d ticks", int64(MaxTime))
		}
		t := tracer{sel: sel, TraceOptions: o}
		if err := t.trace(ctx, origin, window); err != nil {
			return err
		}
		if len(t.reached) == 0 {
			sel.warnOfNoContact(o.Vertex, sel.origin != nil)
		}
		return t.emitArrivals(emit)
	})
}
