package shuffle

import (
	"context"
	"math/bits"
	"math/rand/v2"

	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
)

// An instant is a contact at one tick. No pair is 0, so the zero instant is none.
type instant struct {
	pair pair
	tick int64
}

// Times has the contacts exchange their ticks, so that each pair and each tick keeps its number of them.
//
// A plain shuffle would give some pairs one tick twice, and so lose contacts. Refusing those exchanges makes it
// a Markov chain, whose limit is uniform. It runs until hardly any contact is likely to have been refused every time.
func Times(ctx context.Context, r *rand.Rand, space *spill.Space, contacts []Contact, emit func(Contact) error) (err error) {
	n := 0
	for _, c := range contacts {
		n += int(c.Len())
	}
	instants, err := spill.Reserve[instant](space, nil, n)
	if err != nil {
		return err
	}
	defer spill.Free(space, instants)
	taken, err := spill.Make[instant](space, 2*n)
	if err != nil {
		return err
	}
	defer spill.Free(space, taken)
	for _, c := range contacts {
		for tick := c.From; tick <= c.To; tick++ {
			instants = append(instants, instant{c.Pair, tick})
			*instantSet(taken).slot(instant{c.Pair, tick}) = instant{c.Pair, tick}
		}
	}
	// Only the first sweep decides how many follow. To stop on a count of exchanges would favour the outcomes that allow many.
	for range furtherSweeps(n, sweep(ctx, r, instants, taken)) {
		sweep(ctx, r, instants, taken)
	}
	if err := context.Cause(ctx); err != nil {
		return err
	}
	for _, i := range instants {
		if err := emit(Contact{Pair: i.pair, Interval: temporal.Interval{From: i.tick, To: i.tick}}); err != nil {
			return err
		}
	}
	return nil
}

// furtherSweeps returns how many follow a first one that made some exchanges among n contacts.
// Were none refused, the first would be enough.
func furtherSweeps(n, exchanged int) int {
	const unmoved, mostSweeps = 0.001, 40
	const doubt = 10 // contacts that count as refused, since one sweep of a few says little
	refused := 1 - float64(exchanged)/float64(n+doubt)
	sweeps := 1
	for stuck := refused * refused; stuck > unmoved && sweeps < mostSweeps; stuck *= refused {
		sweeps++
	}
	return sweeps
}

// sweep is a Fisher–Yates shuffle of the ticks, without the exchanges that would repeat a contact. It returns how many it made.
func sweep(ctx context.Context, r *rand.Rand, instants []instant, taken instantSet) (exchanged int) {
	const stepsPerPoll = 1 << 14
	for i := 1; i < len(instants); i++ {
		if i%stepsPerPoll == 0 && ctx.Err() != nil {
			break
		}
		a, b := &instants[i], &instants[r.IntN(i+1)]
		newA, newB := instant{a.pair, b.tick}, instant{b.pair, a.tick}
		if taken.slot(newA).pair != 0 || taken.slot(newB).pair != 0 {
			continue
		}
		taken.replace(a, newA)
		taken.replace(b, newB)
		exchanged++
	}
	return exchanged
}

// An instantSet is a hash table with linear probing, which unlike a map can lie in a file.
type instantSet []instant

func (s instantSet) home(i instant) int {
	at, _ := bits.Mul64(temporal.Scatter(temporal.Scatter(uint64(i.pair))+uint64(i.tick)), uint64(len(s)))
	return int(at)
}

func (s instantSet) after(at int) int {
	if at+1 == len(s) {
		return 0
	}
	return at + 1
}

// position returns where an instant is, or belongs.
func (s instantSet) position(i instant) int {
	at := s.home(i)
	for s[at].pair != 0 && s[at] != i {
		at = s.after(at)
	}
	return at
}

func (s instantSet) slot(i instant) *instant { return &s[s.position(i)] }

// replace changes an instant, in the set too. Those behind the old one move up where they can, so that no search ends at its gap.
func (s instantSet) replace(old *instant, with instant) {
	gap := s.position(*old)
	for at := s.after(gap); s[at].pair != 0; at = s.after(at) {
		if home := s.home(s[at]); uint(at-home) >= uint(at-gap) { // unsigned, the distances compare rightly across the end too
			s[gap], gap = s[at], at
		}
	}
	s[gap] = instant{}
	*s.slot(with) = with
	*old = with
}
