package index

import (
	"math"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/tplexdb/tplex/internal/wire"
)

// A numberRun is the numbers from first to last: periods in which a pair is in contact, or segments that hold a vertex.
type numberRun struct{ first, last uint32 }

// putRuns writes a set of numbers, which must not be empty. Up to maxInline runs are listed, and more make a roaring bitmap.
func putRuns(b *wire.Buffer, runs []numberRun, maxInline int) {
	if len(runs) > maxInline {
		b.Count(0)
		b.Bytes(wire.EncodeBitmap(bitmapOf(runs)))
		return
	}
	b.Count(len(runs))
	next := uint32(0)
	for _, run := range runs {
		putStretch(b, uint64(run.first-next), uint64(run.last-run.first))
		next = run.last + 1
	}
}

// appendRuns reads a set of numbers that are below a bound.
func appendRuns(runs []numberRun, r *wire.Reader, bound uint64) []numberRun {
	inline := r.Count()
	if inline == 0 {
		r.Require(wire.DecodeBitmap(r.Bytes(), bound, func(first, last uint32) { runs = append(runs, numberRun{first, last}) }))
		return runs
	}
	next := uint64(0)
	for range inline {
		gap, extra := getStretch(r)
		first := next + gap
		r.Require(first < bound && extra < bound-first)
		runs = append(runs, numberRun{uint32(first), uint32(first + extra)})
		next = first + extra + 1
	}
	return runs
}

// bitmapOf goes by way of plain words, since roaring's AddRange copies all runs so far to add one.
func bitmapOf(runs []numberRun) *roaring.Bitmap {
	if len(runs) == 0 {
		return roaring.New()
	}
	words := make([]uint64, runs[len(runs)-1].last/64+1)
	for _, run := range runs {
		for word := run.first / 64; word <= run.last/64; word++ {
			from := max(run.first, 64*word) % 64
			to := min(run.last, 64*word+63) % 64
			words[word] |= math.MaxUint64 >> (63 - (to - from)) << from
		}
	}
	return roaring.FromDense(words, true)
}

// putStretch writes a gap and the extra length after it. Most have none, which a flag bit says.
func putStretch(b *wire.Buffer, gap, extra uint64) {
	if extra == 0 {
		b.Uint(gap << 1)
		return
	}
	b.Uint(gap<<1 | 1)
	b.Uint(extra)
}

func getStretch(r *wire.Reader) (gap, extra uint64) {
	flagged := r.Uint()
	if flagged&1 != 0 {
		extra = r.Uint()
	}
	return flagged >> 1, extra
}
