package db

import (
	"context"
	"errors"
	"math/rand/v2"
	"sort"

	"github.com/tplexdb/tplex/index"
	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/shuffle"
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A Null says what a random draw of contacts keeps exactly.
type Null string

// The null models.
const (
	NullTimes Null = "times" // each pair's number of contacts, and each tick's
	NullShift Null = "shift" // each pair's contacts and gaps, which move round the lifetime by one random offset
	NullSwap  Null = "swap"  // the static graph and the set of timelines, which pairs exchange
)

// A NullModel says how to draw contacts at random. The draws depend only on it and on the contacts.
type NullModel struct {
	Null   Null
	Seed   int
	Strata string // for NullSwap, an attribute: only pairs with the same two values exchange. To lack it is a value too
	By     Period // if not zero, each period is drawn on its own, so that every contact stays in its period
}

// Draw returns a temporary database, which must be closed, with the first draw that [Selection.Chance] would make
// from the contacts in the window of the filter. It has no attributes.
func (sel *Selection) Draw(ctx context.Context, m NullModel) (*DB, error) {
	observed, err := sel.observe(ctx, m)
	if err != nil {
		return nil, err
	}
	defer observed.space.Close()
	return observed.draw(ctx, 1, observed.limitsOfDraw(1), sel.state.warn)
}

// limitsOfDraw returns those of one among some draws that are made at once.
func (o *observation) limitsOfDraw(atOnce int) resources.Limits {
	limits := o.state.limits
	limits.Memory -= o.space.Bytes()
	limits.Workers /= atOnce
	return limits.Part(int64(atOnce))
}

// draw returns a temporary database with the draw of a number. Draw 0 is the observation itself.
func (o *observation) draw(ctx context.Context, number int, limits resources.Limits, warn func(string)) (*DB, error) {
	d, err := OpenTemporary(Options{TempDir: limits.TempDir, Warn: warn})
	if err != nil {
		return nil, err
	}
	d.limits = limits
	if err := d.write(ctx, func(c *change) error { return o.ingest(c, number) }); err != nil {
		return nil, errors.Join(err, d.Close())
	}
	return d, nil
}

// ingest spares the contacts the checks and the lookups of labels that [DB.Ingest] makes.
func (o *observation) ingest(c *change, number int) error {
	in, err := index.NewIngest(c.ctx, c.writer, c.Index, c.limits)
	if err != nil {
		return err
	}
	defer in.Close()
	for _, label := range o.labels { // in an empty index, they get the vertices from 0 on
		if _, err := in.Intern(label); err != nil {
			return err
		}
	}
	if err := o.shuffle(c.ctx, number, c.limits, func(contact shuffle.Contact) error { return in.Add([]shuffle.Contact{contact}) }); err != nil {
		return err
	}
	outcome, err := in.Finish(func(float64) {})
	if err != nil {
		return err
	}
	c.Dates, c.Unit, c.Tick = o.state.Dates, o.state.Unit, o.state.Tick
	return c.apply(outcome)
}

func (o *observation) shuffle(ctx context.Context, number int, limits resources.Limits, emit func(shuffle.Contact) error) (err error) {
	r := rand.New(rand.NewPCG(temporal.Scatter(uint64(o.Seed)), temporal.Scatter(uint64(number))))
	space := spill.NewSpace(limits.GraphBytes(), limits.TempDir)
	defer space.Close()
	for rest := o.contacts; len(rest) > 0 && err == nil; {
		period := o.periodAt(rest[0].From)
		n := sort.Search(len(rest), func(i int) bool { return rest[i].From > period.To })
		switch contacts := rest[:n]; {
		case number == 0:
			for i := 0; i < n && err == nil; i++ {
				err = emit(contacts[i])
			}
		case o.Null == NullTimes:
			err = shuffle.Times(ctx, r, space, contacts, emit)
		case o.Null == NullShift:
			err = shuffle.Shift(r, contacts, period, emit)
		default:
			err = shuffle.Swap(r, space, contacts, o.strata, emit)
		}
		rest = rest[n:]
	}
	return err
}
