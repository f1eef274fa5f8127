package db

import (
	"cmp"
	"context"
	"iter"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/tplexdb/tplex/internal/seq"
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/query"
)

const (
	defaultDraws = 99
	maxDraws     = 1_000_000
)

// ChanceOptions say what to compare the contacts with.
type ChanceOptions struct {
	NullModel
	Draws      int      // 0 means 99
	Attributes []string // each adds a statistic
}

// A Statistic is compared between the contacts and random draws. Where it has no value, as a share of no cores, it is NaN.
// Draws without a value are left out.
type Statistic struct {
	Name      string
	Observed  float64
	Mean      float64 // of the draws
	Low, High float64 // their middle 95%
	P         float64 // two-sided, with the observation counted as a draw
}

// Chance compares the groups in the window of the filter with those of random draws. The rest of the filter is ignored.
// The statistics are "person_time", the pairs of a member and a tick in any plex; the number of "gatherings"; the size of
// the "largest_core"; and for each attribute, as "same_" and its name, the share of the cores whose members all have one value of it.
func (sel *Selection) Chance(ctx context.Context, o ChanceOptions) iter.Seq2[Statistic, error] {
	return seq.Produce(func(emit func(Statistic) error) error {
		if err := sel.ready(ctx); err != nil {
			return err
		}
		if err := sel.requireNoMinDuration(); err != nil {
			return err
		}
		if o.Draws < 0 || o.Draws > maxDraws {
			return invalid("the number of draws must be from 1 to %d", maxDraws)
		}
		observed, err := sel.observe(ctx, o.NullModel)
		if err != nil {
			return err
		}
		defer observed.space.Close()
		e := experiment{observation: observed, params: sel.params}
		names := []string{"person_time", "gatherings", "largest_core"}
		for _, attribute := range o.Attributes {
			values, err := observed.valuesOf(attribute)
			if err != nil {
				return err
			}
			names, e.attributes = append(names, "same_"+attribute), append(e.attributes, values)
		}
		outcomes, err := e.run(ctx, cmp.Or(o.Draws, defaultDraws))
		for i := 0; err == nil && i < len(names); i++ {
			err = emit(compareWithDraws(names[i], outcomes, i))
		}
		return err
	})
}

// An experiment finds the statistics of an observation and of its draws.
type experiment struct {
	*observation
	params     Params
	attributes [][]temporal.Vertex // for each, the number of every vertex's value
}

// run returns the statistics of the observation, and then of each draw.
func (e experiment) run(ctx context.Context, draws int) ([][]float64, error) {
	const leastMemory = 32 << 20 // of a draw that runs beside others
	atOnce := max(min(e.state.limits.Workers, draws+1, int(e.state.limits.Memory/leastMemory)), 1)
	var warned sync.Once
	warn := func(text string) { warned.Do(func() { e.state.warn(text) }) } // the draws would all say much the same
	var done atomic.Int64
	outcomes := make([][]float64, draws+1)
	group, stop := errgroup.WithContext(ctx)
	group.SetLimit(atOnce)
	e.state.progress(Progress{Stage: "drawing"})
	for number := 0; number <= draws && stop.Err() == nil; number++ {
		group.Go(func() error {
			d, err := e.draw(stop, number, e.limitsOfDraw(atOnce), warn)
			if err != nil {
				return err
			}
			defer d.Close()
			outcomes[number], err = ask(stop, d, e.params, Filter{}, func(sel *Selection) ([]float64, error) { return e.statistics(stop, sel) })
			e.state.progress(Progress{Stage: "drawing", Share: float64(done.Add(1)) / float64(len(outcomes))})
			return err
		})
	}
	return outcomes, cmp.Or(group.Wait(), context.Cause(ctx))
}

// statistics returns those of one draw, whose ranks are the vertices of the observation.
func (e experiment) statistics(ctx context.Context, sel *Selection) ([]float64, error) {
	search, err := sel.newCoverSearch(ctx)
	if err != nil {
		return nil, err
	}
	stays := spill.NewKeys(ctx, sel.state.limits.Part(4).SortBudget())
	defer stays.Close()
	var key []byte
	gatherings, largest, same := 0.0, 0, make([]float64, len(e.attributes))
	err = search.gather(ctx, func(g *query.Gathering) error {
		gatherings++
		largest = max(largest, len(g.Core.Members))
		for i, values := range e.attributes {
			if haveOneValue(g.Core.Members, values) {
				same[i]++
			}
		}
		for _, stay := range g.Stays {
			key = temporal.AppendKey(key[:0], temporal.Plex[temporal.Rank]{Interval: stay.Ticks, Members: []temporal.Rank{stay.Person}})
			if err := stays.Add(key); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	for i := range same {
		same[i] /= gatherings
	}
	total, err := personTimeOf(stays, len(e.labels))
	return append([]float64{total, gatherings, float64(largest)}, same...), err
}

func haveOneValue(members []temporal.Rank, values []temporal.Vertex) bool {
	first := values[members[0]]
	return first != 0 && !slices.ContainsFunc(members, func(v temporal.Rank) bool { return values[v] != first })
}

// personTimeOf returns the pairs of a person and a tick in some stays, which a sorter holds as plexes of one member.
func personTimeOf(stays *spill.KeySorter, people int) (total float64, err error) {
	counted := slices.Repeat([]int64{-temporal.Never}, people) // by person: up to this tick
	var arena temporal.Arena[temporal.Rank]
	err = seq.Each(spill.SortedKeys(stays), func(key []byte) error {
		stay := arena.Plex(key)
		if last := &counted[stay.Members[0]]; stay.To > *last {
			total += float64(stay.To - max(*last, stay.From-1))
			*last = stay.To
		}
		return nil
	})
	return total, err
}

// compareWithDraws sums up the statistic at a position in the outcomes, of which the first is that of the observation.
func compareWithDraws(name string, outcomes [][]float64, at int) Statistic {
	none := math.NaN()
	s := Statistic{Name: name, Observed: outcomes[0][at], Mean: none, Low: none, High: none, P: none}
	var draws []float64
	sum, atLeast, atMost := 0.0, 1.0, 1.0 // the observation is as large as itself
	for _, outcome := range outcomes[1:] {
		x := outcome[at]
		if math.IsNaN(x) {
			continue
		}
		draws = append(draws, x)
		sum += x
		if x >= s.Observed {
			atLeast++
		}
		if x <= s.Observed {
			atMost++
		}
	}
	n := len(draws)
	if n == 0 {
		return s
	}
	slices.Sort(draws)
	tail := max((n+1)/40, 1) // so from 39 draws on, an observation lies outside exactly if p is at most 0.05
	s.Mean, s.Low, s.High = sum/float64(n), draws[tail-1], draws[n-tail]
	if !math.IsNaN(s.Observed) {
		s.P = min(2*min(atLeast, atMost)/float64(n+1), 1)
	}
	return s
}
