// Package shuffle draws contacts at random from those that share some features with the observed ones.
// Gauvin et al., "Randomized reference models for temporal networks" (2022), survey such null models.
//
// Each function changes the contacts of one period, which come in order of pair and time, and emits them in any order.
package shuffle

import (
	"iter"
	"math/rand/v2"

	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A Contact is one of a pair of vertices.
type Contact = temporal.Spell[temporal.Vertex]

type pair = temporal.Pair[temporal.Vertex]

// timelines yields the contacts of each pair.
func timelines(contacts []Contact) iter.Seq[[]Contact] {
	return func(yield func([]Contact) bool) {
		for rest := contacts; len(rest) > 0; {
			n := 1
			for n < len(rest) && rest[n].Pair == rest[0].Pair {
				n++
			}
			if !yield(rest[:n]) {
				return
			}
			rest = rest[n:]
		}
	}
}

// Shift moves the contacts of each pair by an offset of its own. What passes the end of the period comes back at its start.
func Shift(r *rand.Rand, contacts []Contact, period temporal.Interval, emit func(Contact) error) error {
	for timeline := range timelines(contacts) {
		offset := r.Int64N(period.Len())
		for _, c := range timeline {
			// Each part is cut before it is moved, so that no time leaves the range of an int64.
			early := c.Within(temporal.Interval{From: period.From, To: period.To - offset})
			late := c.Within(temporal.Interval{From: period.To - offset + 1, To: period.To})
			if err := emitMoved(c.Pair, early, offset, emit); err != nil {
				return err
			}
			if err := emitMoved(c.Pair, late, offset-period.Len(), emit); err != nil {
				return err
			}
		}
	}
	return nil
}

func emitMoved(p pair, ticks temporal.Interval, offset int64, emit func(Contact) error) error {
	if ticks.Empty() {
		return nil
	}
	return emit(Contact{Pair: p, Interval: temporal.Interval{From: ticks.From + offset, To: ticks.To + offset}})
}

// Swap has the pairs of each stratum exchange their timelines. Values has a number for each vertex,
// and two pairs are in one stratum if their ends have the same two numbers.
func Swap(r *rand.Rand, space *spill.Space, contacts []Contact, values []temporal.Vertex, emit func(Contact) error) error {
	var strata temporal.Numbering[pair]
	stratumOf := func(p pair) int {
		u, v := p.Ends()
		return int(strata.Number(temporal.PairOf(values[u], values[v])))
	}
	var left []int // by stratum: the pairs that have no new timeline yet
	for timeline := range timelines(contacts) {
		if stratum := stratumOf(timeline[0].Pair); stratum == len(left) {
			left = append(left, 1)
		} else {
			left[stratum]++
		}
	}
	starts := make([]int, len(left)+1) // of each stratum in pairs
	for stratum, n := range left {
		starts[stratum+1] = starts[stratum] + n
	}
	pairs, err := spill.Make[pair](space, starts[len(left)])
	if err != nil {
		return err
	}
	defer spill.Free(space, pairs)
	clear(left)
	for timeline := range timelines(contacts) {
		stratum := stratumOf(timeline[0].Pair)
		pairs[starts[stratum]+left[stratum]] = timeline[0].Pair
		left[stratum]++
	}
	for timeline := range timelines(contacts) {
		stratum := stratumOf(timeline[0].Pair)
		free := pairs[starts[stratum]:][:left[stratum]]
		drawn := r.IntN(len(free))
		for _, c := range timeline {
			if err := emit(Contact{Pair: free[drawn], Interval: c.Interval}); err != nil {
				return err
			}
		}
		free[drawn] = free[len(free)-1]
		left[stratum]--
	}
	return nil
}
