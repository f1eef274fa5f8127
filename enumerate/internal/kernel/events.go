package kernel

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/tplexdb/tplex/enumerate/internal/adjacency"
	"github.com/tplexdb/tplex/internal/scratch"
	"github.com/tplexdb/tplex/internal/temporal"
)

// An event is an edge that comes or goes.
type event struct {
	when uint64 // twice its delay in frames, plus 1 if the edge goes
	u, v adjacency.Index
}

func (e event) delay() int64 { return int64(e.when >> 1) }

// events holds the buffers for sorting events.
type events struct{ list, spare []event }

// of returns the events of runs that were cut to some frames, in order of their delays after the
// first of those. What happens in that frame is known already. The result is valid until the next call.
func (e *events) of(runs []adjacency.Run, within temporal.Interval) []event {
	list, n := scratch.Resize(e.list, 2*len(runs)+1), 0
	for _, r := range runs { // each event is written, and only the count says whether it is one
		list[n] = event{uint64(r.From-within.From) << 1, r.U, r.V}
		n += int(oneIf(r.From > within.From))
		list[n] = event{uint64(r.To+1-within.From)<<1 | 1, r.U, r.V}
		n += int(oneIf(r.To < within.To))
	}
	e.list = list[:n]
	e.sort(uint64(within.To-within.From)<<1 | 1)
	return e.list
}

// sort orders the list, by a radix sort if it is long. No event has a higher when than latest.
func (e *events) sort(latest uint64) {
	const few = 24
	if len(e.list) <= few {
		slices.SortFunc(e.list, func(a, b event) int { return cmp.Compare(a.when, b.when) })
		return
	}
	e.spare = scratch.Resize(e.spare, len(e.list))
	width := bits.Len64(latest)
	rounds := (width + 7) / 8
	digit := (width + rounds - 1) / rounds
	for shift := 0; shift < width; shift += digit {
		sortByDigit(e.list, e.spare, shift, digit)
		e.list, e.spare = e.spare, e.list
	}
}

// sortByDigit is one round of the radix sort, on the digitBits bits above shift.
func sortByDigit(from, to []event, shift, digitBits int) {
	var positions [256]int32
	mask := uint8(1<<digitBits - 1)
	for _, e := range from {
		positions[uint8(e.when>>(shift&63))&mask]++
	}
	sum := int32(0)
	for digit, count := range positions[:int(mask)+1] {
		positions[digit] = sum
		sum += count
	}
	for _, e := range from {
		position := &positions[uint8(e.when>>(shift&63))&mask]
		to[*position] = e
		*position++
	}
}
