package query

import (
	"cmp"
	"context"
	"slices"

	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A Gatherer turns a cover into gatherings. The distinct plexes of the cover are the cores, and each other one joins
// the core with which it shares the most person-time. Each step is a sort that can spill. It must be closed.
type Gatherer struct {
	*batch
	emit func(*Gathering) error
}

// NewGatherer returns a Gatherer that emits in order of the start, the end and the members of the cores.
func NewGatherer(ctx context.Context, delta int64, maxOverlap float64, limits resources.Limits, emit func(*Gathering) error) *Gatherer {
	return &Gatherer{newBatch(ctx, delta, maxOverlap, limits), emit}
}

// Add takes a plex of the cover, in any order.
func (g *Gatherer) Add(p temporal.Plex[temporal.Rank]) error { return g.add(p) }

// Flush says that no plex to come shares a tick with one that was added.
func (g *Gatherer) Flush() error {
	if !g.isWorthDeciding() {
		return nil
	}
	return g.Finish()
}

// Close gives back the Gatherer's memory and removes its files.
func (g *Gatherer) Close() { g.close() }

// A role is what a plex of the cover does for the gatherings. It is the last byte of its key.
type role byte

const (
	asCore   role = iota
	asJoiner      // it brings person-time that no heavier plex has
	asBridge      // it brings none, and may only show that two cores are of one meeting
)

// Finish emits the gatherings of all plexes that have been added.
func (g *Gatherer) Finish() error {
	byStart := g.newSorter()
	defer byStart.Close()
	j := newJoining(g.batch)
	defer j.close()
	err := g.decide(func(p rankedPlex, isDistinct bool) error {
		r := asCore
		allButOne, _ := g.personTime(p).minus(1)
		isHeld, err := j.present.exceeds(p.Members, g.ticksOf(p), allButOne)
		switch {
		case err != nil:
			return err
		case isDistinct:
		case !isHeld:
			r = asJoiner
		case j.mayBridge(p):
			r = asBridge
		default:
			return nil
		}
		g.key = append(temporal.AppendKey(g.key[:0], p), byte(r))
		return cmp.Or(byStart.Add(g.key), j.present.add(p.Members, g.ticksOf(p)))
	})
	if err != nil {
		return err
	}
	var arena temporal.Arena[rank]
	for key, err := range spill.SortedKeys(byStart) {
		if err != nil {
			return err
		}
		if err := j.add(arena.Plex(key[:len(key)-1]), role(key[len(key)-1])); err != nil {
			return err
		}
	}
	byStart.Close()
	return g.assemble(j)
}

// assemble emits each core with the stays of the plexes that have joined it.
func (g *Gatherer) assemble(j *joining) error {
	var next *assembly
	finish := func() error {
		if next == nil {
			return nil
		}
		return g.emit(next.gathering())
	}
	err := j.eachByCore(func(p rankedPlex, isCore bool) error {
		if isCore {
			if err := finish(); err != nil {
				return err
			}
			next = &assembly{core: p}
		}
		next.add(p.Members, g.ticksOf(p))
		return nil
	})
	if err != nil {
		return err
	}
	return finish()
}

// An assembly is a gathering whose plexes are being read.
type assembly struct {
	core   rankedPlex
	people temporal.Numbering[rank]
	ticks  []temporal.IntervalSet // of each of the people
}

func (a *assembly) add(members []rank, ticks interval) {
	for _, member := range members {
		n := a.people.Number(member)
		if int(n) == len(a.ticks) {
			a.ticks = append(a.ticks, nil)
		}
		a.ticks[n].Insert(ticks)
	}
}

func (a *assembly) gathering() *Gathering {
	g := &Gathering{Core: a.core, Stays: make([]Stay, 0, len(a.ticks))}
	for _, person := range slices.Sorted(slices.Values(a.people.Keys)) {
		for _, ticks := range a.ticks[a.people.Find(person)] {
			g.Stays = append(g.Stays, Stay{Person: person, Ticks: ticks})
		}
	}
	return g
}
