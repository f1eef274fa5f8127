package query

import (
	"context"
	"iter"
	"math"

	"github.com/tplexdb/tplex/internal/parallel"
	"github.com/tplexdb/tplex/internal/seq"
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/internal/wire"
)

// A Measured is a plex, or something that has one, with the contacts of that plex.
type Measured[T any] struct {
	Item     T
	Contacts Contacts
}

// withContacts yields items with the contacts of their plexes. It is quickest if they come in order of start.
//
// The items are cut into batches, which are counted side by side. The first are small, since the reader may want only a few.
func withContacts[T any](ctx context.Context, r *Results, items iter.Seq2[T, error], plexOf func(T) plex) iter.Seq2[Measured[T], error] {
	const mostWorkers, bytesPerMember, firstMembers, mostMembers = 4, 2048, 64, 1 << 18
	return seq.Produce(func(emit func(Measured[T]) error) error {
		read, err := r.Contacts()
		if err != nil {
			return err
		}
		ctx, cancel := context.WithCancel(ctx)
		workers := min(r.Limits.Workers, mostWorkers)
		jobs := parallel.NewLine(workers)
		defer jobs.Close()
		defer cancel()
		start := func(batch []Measured[T]) error {
			return jobs.Go(func() func() error {
				space := spill.NewSpace(r.Limits.CoverageBytes()/int64(workers), r.Limits.TempDir)
				defer space.Close()
				err := measureBatch(ctx, r, &counter{space: space}, read, batch, plexOf)
				return func() error {
					for i := 0; err == nil && i < len(batch); i++ {
						err = emit(batch[i])
					}
					return err
				}
			})
		}
		var batch []Measured[T]
		members, enough := int64(0), int64(firstMembers)
		for item, err := range items {
			if err != nil {
				return err
			}
			batch = append(batch, Measured[T]{Item: item})
			if members += int64(len(plexOf(item).Members)); members < enough {
				continue
			}
			if err := start(batch); err != nil {
				return err
			}
			batch = make([]Measured[T], 0, len(batch))
			members, enough = 0, min(4*enough, r.Limits.Memory/bytesPerMember, mostMembers)
		}
		if len(batch) > 0 {
			if err := start(batch); err != nil {
				return err
			}
		}
		return jobs.Finish()
	})
}

func measureBatch[T any](ctx context.Context, r *Results, c *counter, read ContactReader, batch []Measured[T], plexOf func(T) plex) error {
	plexes := make([]plex, len(batch))
	for i, m := range batch {
		plexes[i] = plexOf(m.Item)
		plexes[i].Interval = r.ticksOf(plexes[i].Interval)
	}
	if err := c.load(ctx, plexes, read); err != nil {
		return err
	}
	for i, p := range plexes {
		batch[i].Contacts = c.count(p)
	}
	return nil
}

func (r *Results) measured(ctx context.Context, plexes iter.Seq2[plex, error]) iter.Seq2[Measured[plex], error] {
	return withContacts(ctx, r, plexes, func(p plex) plex { return p })
}

// isolated returns those of plexes that are as isolated as f asks.
func (r *Results) isolated(ctx context.Context, f *Filter, plexes iter.Seq2[plex, error]) iter.Seq2[plex, error] {
	if f.MinIsolation == 0 {
		return plexes
	}
	return unmeasured(r.measured(ctx, plexes), f.MinIsolation)
}

// unmeasured yields just the plexes, if they have a least isolation.
func unmeasured(plexes iter.Seq2[Measured[plex], error], minIsolation float64) iter.Seq2[plex, error] {
	return seq.Produce(func(emit func(plex) error) error {
		return seq.Each(plexes, func(m Measured[plex]) error {
			if m.Contacts.Isolation() < minIsolation {
				return nil
			}
			return emit(m.Item)
		})
	})
}

// MeasuredPlexes is [Results.Plexes] with the contacts of each.
func (r *Results) MeasuredPlexes(ctx context.Context, f Filter, order Order, limit int64) iter.Seq2[Measured[temporal.Plex[temporal.Vertex]], error] {
	if order == ByStart || order != ByIsolation && 0 < limit && limit <= maxTop {
		return r.measured(ctx, r.Plexes(ctx, f, order, limit))
	}
	// In another order than of start, each batch would read the contacts of all times.
	return seq.Limit(r.sortedMeasured(ctx, r.measured(ctx, r.Plexes(ctx, f, ByStart, 0)), Top{N: limit, Order: order}), limit)
}

// sortedMeasured is [Results.sorted] for plexes with their contacts.
func (r *Results) sortedMeasured(ctx context.Context, plexes iter.Seq2[Measured[plex], error], top Top) iter.Seq2[Measured[plex], error] {
	return seq.Produce(func(emit func(Measured[plex]) error) error {
		s := r.newPlexSorter(ctx, top.N, func(measure) {})
		defer s.keys.Close()
		var contacts wire.Buffer
		err := seq.Each(plexes, func(p Measured[plex]) error {
			contacts = contacts[:0]
			p.Contacts.encode(&contacts)
			return s.add(r.measureWith(p.Contacts, p.Item.Interval, len(p.Item.Members), top.Order), contacts, p.Item)
		})
		if err != nil {
			return err
		}
		var arena temporal.Arena[vertex]
		return seq.Each(spill.SortedKeys(s.keys), func(key []byte) error {
			rest := wire.NewReader(key[orderBytes:])
			contacts := decodeContacts(rest)
			return emit(Measured[plex]{arena.Plex(key[len(key)-rest.Left():]), contacts})
		})
	})
}

// measureWith is [Results.measureOf] for any order, given the contacts of the plex.
func (r *Results) measureWith(c Contacts, frames interval, size int, order Order) measure {
	if order == ByIsolation {
		return measure{low: math.Float64bits(c.Isolation())} // the bits of positive floats sort as these do
	}
	return r.measureOf(frames, size, order)
}

func (c Contacts) encode(b *wire.Buffer) {
	for _, field := range []int64{c.FirstContact, c.LastContact, c.Inside, c.Outside} {
		b.Int(field)
	}
}

func decodeContacts(r *wire.Reader) Contacts { return Contacts{r.Int(), r.Int(), r.Int(), r.Int()} }
