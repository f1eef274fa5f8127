package query

import (
	"cmp"
	"context"
	"iter"
	"sync"

	"github.com/tplexdb/tplex/internal/seq"
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/internal/wire"
)

// A Shape is the times and the size that some plexes have.
type Shape struct {
	Ticks  temporal.Interval // from the start to the end
	Size   int
	Plexes int64
}

// Shapes yields the shapes of the plexes that f selects, in no order. It can be ranged over again until
// release is called. Unless the plexes only have to be read, the shapes are kept, so that the work is done once.
func (r *Results) Shapes(ctx context.Context, f Filter) (shapes iter.Seq2[Shape, error], release func()) {
	if _, isStored := r.Source.(stored); isStored && f.isForSource() {
		return seq.Produce(func(emit func(Shape) error) error { return r.eachShape(ctx, f, emit) }), func() {}
	}
	kept := spill.New(ctx, r.Limits.Part(2).SortBudget(), &shapeCodec)
	fill := sync.OnceValue(func() error { return r.eachShape(ctx, f, kept.Add) })
	return seq.Produce(func(emit func(Shape) error) error {
		if err := fill(); err != nil {
			return err
		}
		return seq.Each(spill.Sorted(kept), emit)
	}), kept.Close
}

func (r *Results) eachShape(ctx context.Context, f Filter, emit func(Shape) error) error {
	emitShapeOf := func(p plex) error { return emit(Shape{r.ticksOf(p.Interval), len(p.Members), 1}) }
	if !f.isForSource() {
		return seq.Each(r.Plexes(ctx, f, ByStart, 0), emitShapeOf)
	}
	if err := seq.Each(r.Source.Scan(ctx, &f), emitShapeOf); err != nil {
		return err
	}
	trivial, err := r.countTrivial(ctx, &f)
	if err != nil || trivial == 0 {
		return err
	}
	return emit(Shape{r.ticksOf(r.Frames), r.trivialSize(), trivial})
}

var shapeCodec = spill.Codec[Shape]{
	Compare: func(a, b Shape) int { return cmp.Compare(a.Ticks.From, b.Ticks.From) },
	Key:     func(s Shape) int64 { return s.Ticks.From },
	Size:    func(Shape) int { return 32 },
	Write: func(b *wire.Buffer, before, s Shape) {
		b.Int(s.Ticks.From - before.Ticks.From)
		b.Int(s.Ticks.To - s.Ticks.From)
		b.Count(s.Size)
		b.Int(s.Plexes)
	},
	Read: func(r *wire.Reader, before Shape) Shape {
		from := before.Ticks.From + r.Int()
		return Shape{interval{From: from, To: from + r.Int()}, int(r.Uint()), r.Int()}
	},
}
