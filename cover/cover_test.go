package cover_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/tplexdb/tplex/cover"
	"github.com/tplexdb/tplex/enumerate"
	"github.com/tplexdb/tplex/internal/dataset"
	"github.com/tplexdb/tplex/internal/oracle"
	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/internal/testgraph"
)

type plex = temporal.Plex[temporal.Rank]

// A list is a sink that checks what Flush promises.
type list struct {
	delta    int64
	plexes   []plex
	flushed  int
	lastTick int64 // of the flushed ones
}

func (l *list) Add(p plex) error {
	if l.flushed > 0 && p.From <= l.lastTick {
		return fmt.Errorf("%v reaches back over a flush at %d", p, l.lastTick)
	}
	l.plexes = append(l.plexes, p)
	return nil
}

func (l *list) Flush() error {
	for _, p := range l.plexes[l.flushed:] {
		if l.flushed == 0 || p.To+l.delta > l.lastTick {
			l.lastTick = p.To + l.delta
		}
		l.flushed++
	}
	return nil
}

func (l *list) Reached(int64) error { return nil }

// A trial is a search, with all its maximal plexes by another route.
type trial struct {
	cover.Search
	graph *testgraph.Graph
	all   []plex
}

func newTrial(r *rand.Rand, g *testgraph.Graph, k, minSize int) *trial {
	c := &trial{graph: g, Search: cover.Search{Graph: g, K: k, MinSize: minSize}}
	c.Shrink([]int{1, 4, 30, 1000}[r.IntN(4)], []int{1, 5, 1000, 1000}[r.IntN(4)])
	c.vary(r)
	return c
}

// vary changes all that the cover must not depend on.
func (c *trial) vary(r *rand.Rand) {
	c.graph.EpochLength = 1 + r.Int64N(c.graph.Frames().Len())
	c.Limits = resources.Limits{Workers: 1 + r.IntN(3), Memory: 1 << 30, Sizes: resources.DefaultSizes}
	if r.IntN(20) == 0 {
		c.Limits.Memory = 64 << 10
	}
}

// tiny returns a trial whose plexes come from the brute force.
func tiny(r *rand.Rand) *trial {
	contacts := oracle.Random(r)
	for range r.IntN(3) { // a longer history has more blocks
		shift := r.Int64N(90)
		for _, c := range slices.Clone(contacts) {
			if c.Time += shift; r.IntN(5) > 0 {
				contacts = append(contacts, c)
			}
		}
	}
	delta, pad, k := r.Int64N(1+r.Int64N(12)), r.IntN(2) == 0, 1+r.IntN(4)
	c := newTrial(r, testgraph.New(contacts, delta, pad), k, 1+r.IntN(2*k+2))
	for _, p := range oracle.Plexes(contacts, delta, k, c.MinSize, pad) {
		ranked := plex{Interval: temporal.Interval{From: p.Start, To: p.End - c.graph.Delta()}}
		for _, label := range p.Members {
			ranked.Members = append(ranked.Members, temporal.Rank(slices.Index(c.graph.Labels, label)))
		}
		c.all = append(c.all, ranked)
	}
	return c
}

// crowded returns a trial with overlapping meetings and a hub, whose plexes come from the sweep.
func crowded(r *rand.Rand) *trial {
	people := 15 + r.IntN(80)
	var contacts []oracle.Contact
	meet := func(t int64, u, v int) {
		if u != v {
			contacts = append(contacts, oracle.Contact{Time: t, Duration: r.Int64N(3), U: fmt.Sprint(u), V: fmt.Sprint(v)})
		}
	}
	for range 8 {
		start, length, members := r.Int64N(150), 1+r.Int64N(40), r.Perm(people)[:4+r.IntN(8)]
		for range int(length) * len(members) * len(members) / 10 {
			meet(start+r.Int64N(length), members[r.IntN(len(members))], members[r.IntN(len(members))])
		}
	}
	for range 300 {
		meet(r.Int64N(150), 0, r.IntN(people))
		meet(r.Int64N(150), r.IntN(people), r.IntN(people))
	}
	k := 1 + r.IntN(3)
	c := newTrial(r, testgraph.New(contacts, 2+r.Int64N(8), r.IntN(2) == 0), k, max(2*k-1, k+1)+r.IntN(4))
	all := &list{}
	sweep := enumerate.Sweep{K: k, MinSize: c.MinSize, Starts: temporal.SetOf(c.graph.Frames())}
	if err := enumerate.List(context.Background(), c.graph, sweep, resources.Limits{Workers: 1, Memory: 1 << 30, Sizes: resources.DefaultSizes}, all); err != nil {
		panic(err)
	}
	c.all = all.plexes
	return c
}

func eachTrial(t *testing.T, n int, property func(t *testing.T, r *rand.Rand, c *trial)) {
	t.Parallel()
	switch {
	case dataset.Long():
		n *= 20
	case testing.Short():
		n /= 10
	}
	for seed := range uint64(n) {
		r, kind := rand.New(rand.NewPCG(seed, 1)), tiny
		if seed%20 == 0 {
			kind = crowded
		}
		if !t.Run(fmt.Sprint(seed), func(t *testing.T) { property(t, r, kind(r)) }) {
			return
		}
	}
}

func (c *trial) cover(t *testing.T) []plex {
	t.Helper()
	sink := &list{delta: c.graph.Delta()}
	if err := c.All(t.Context(), sink); err != nil {
		t.Fatal(err)
	}
	return sink.plexes
}

func (c *trial) ticksOf(p plex) temporal.Interval {
	return temporal.Interval{From: p.From, To: p.To + c.graph.Delta()}
}

func (c *trial) personTime(plexes []plex) map[temporal.Rank]temporal.IntervalSet {
	ticks := map[temporal.Rank]temporal.IntervalSet{}
	for _, p := range plexes {
		for _, v := range p.Members {
			ticks[v] = temporal.SetOf(append(ticks[v], c.ticksOf(p))...)
		}
	}
	return ticks
}

func (c *trial) equal(t *testing.T, what string, got, want any) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Fatalf("%s at Δ=%d, k=%d, size %d:\n got %v\nwant %v", what, c.graph.Delta(), c.K, c.MinSize, got, want)
	}
}

func TestTheCoverIsMaximalPlexesWithAllThePersonTime(t *testing.T) {
	eachTrial(t, 1200, func(t *testing.T, _ *rand.Rand, c *trial) {
		found := c.cover(t)
		slices.SortFunc(c.all, temporal.ComparePlexes)
		for _, p := range found {
			_, isMaximal := slices.BinarySearchFunc(c.all, p, temporal.ComparePlexes)
			c.equal(t, fmt.Sprint(p, " is maximal"), isMaximal, true)
		}
		c.equal(t, "person-time", c.personTime(found), c.personTime(c.all))
	})
}

func TestTheCoverDependsOnlyOnTheContacts(t *testing.T) {
	eachTrial(t, 300, func(t *testing.T, r *rand.Rand, c *trial) {
		want := c.cover(t)
		c.vary(r)
		c.equal(t, "cover", c.cover(t), want)
	})
}

func TestTheCoverOfAStretchIsThatOfTheWhole(t *testing.T) {
	eachTrial(t, 600, func(t *testing.T, r *rand.Rand, c *trial) {
		whole := c.cover(t)
		frame := c.graph.Frames().From + r.Int64N(c.graph.Frames().Len())
		window := temporal.Interval{From: frame, To: frame + r.Int64N(5)}
		isWanted := func(p plex) bool { return p.Overlaps(window) }
		var stretches, wanted temporal.IntervalSet
		for _, p := range whole {
			stretches.Insert(c.ticksOf(p))
		}
		for _, stretch := range stretches {
			if slices.ContainsFunc(whole, func(p plex) bool { return isWanted(p) && p.Overlaps(stretch) }) {
				wanted.Add(stretch)
			}
		}
		inWanted := func(plexes []plex) []plex {
			plexes = slices.DeleteFunc(append([]plex{}, plexes...), func(p plex) bool { return !wanted.Overlaps(p.Interval) })
			slices.SortFunc(plexes, temporal.ComparePlexes)
			return plexes
		}
		c.vary(r)
		part := &list{delta: c.graph.Delta()}
		c.equal(t, "error", c.Around(t.Context(), temporal.SetOf(window), isWanted, part), nil)
		c.equal(t, "cover", inWanted(part.plexes), inWanted(whole))
	})
}

func TestTheTimeSharedWithOneVertexIsThatOfAllPlexes(t *testing.T) {
	eachTrial(t, 800, func(t *testing.T, r *rand.Rand, c *trial) {
		one := temporal.Rank(r.IntN(c.graph.Vertices()))
		want := c.personTime(slices.DeleteFunc(c.all, func(p plex) bool { return !slices.Contains(p.Members, one) }))
		delete(want, one)
		got, err := c.SharedWith(t.Context(), one, temporal.SetOf(c.graph.Frames()))
		c.equal(t, "error", err, nil)
		c.equal(t, "shared time", got, want)
	})
}

// hardGraph is one frame of a dense random graph, in which plexes of nearly the wanted size abound.
func hardGraph() *testgraph.Graph {
	r := rand.New(rand.NewPCG(1, 1))
	var contacts []oracle.Contact
	for u := range 300 {
		for v := range u {
			if r.IntN(2) == 0 {
				contacts = append(contacts, oracle.Contact{Time: 7, U: fmt.Sprint(u), V: fmt.Sprint(v)})
			}
		}
	}
	return testgraph.New(contacts, 0, false)
}

func TestAHardFrameIsNamedAndCanBeInterrupted(t *testing.T) {
	t.Parallel()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	named := int64(0)
	s := cover.Search{Graph: hardGraph(), K: 5, MinSize: 26, Limits: resources.Limits{Workers: 1, Memory: 1 << 30}}
	s.SetSlowBranches(5000)
	s.Slow = func(frame int64) {
		named = frame
		cancel()
	}
	if err := s.All(ctx, &list{}); !errors.Is(err, context.Canceled) || named != 7 {
		t.Errorf("got %v and frame %d", err, named)
	}
}
