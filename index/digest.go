package index

import (
	"context"
	"encoding/binary"

	"github.com/cespare/xxhash/v2"

	"github.com/tplexdb/tplex/internal/store"
	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/internal/wire"
)

// Digest returns a hash of the contacts with their labels. It is the same in whatever order they were ingested, and however they are stored.
func Digest(ctx context.Context, r store.Reader, root Root, labels *Labels, ranking temporal.Ranking) (uint64, error) {
	a, err := openSegments(r, root, len(ranking.Ranks))
	if err != nil {
		return 0, err
	}
	var sum uint64
	err = a.each(ctx, a.dir, everySegment, func(_ entry, s *segment) error {
		sum += s.sumOfContacts(ranking.Ranks)
		return nil
	})
	if err != nil {
		return 0, err
	}

	var b wire.Buffer
	b.Uint(sum)
	digest := xxhash.New()
	_, _ = digest.Write(b) // a hash takes anything
	for _, v := range ranking.Vertices {
		label, err := labels.Label(v)
		if err != nil {
			return 0, err
		}
		b = b[:0]
		b.Text(label)
		_, _ = digest.Write(b)
	}
	return digest.Sum64(), nil
}

// sumOfContacts adds up, for each contact, a hash of its pair times one of its tick. The hash of tick t is
// hash(t+1) − hash(t), so that those of any stretch of ticks add up to a single difference, wherever it is cut.
func (s *segment) sumOfContacts(ranks []temporal.Rank) (sum uint64) {
	before := make([]uint64, len(s.periods)+1) // for each period, the hashes of the ticks in the earlier ones
	for i, period := range s.periods {
		before[i+1] = before[i] + hashOf(uint64(period.To+1)) - hashOf(uint64(period.From))
	}
	for i, pair := range s.pairs {
		var ticks uint64
		for _, run := range s.runsAt(i) {
			ticks += before[run.last+1] - before[run.first]
		}
		u, v := pair.Ends()
		sum += ticks * (hashOf(uint64(temporal.PairOf(ranks[u], ranks[v]))) | 1) // an odd factor loses no bits
	}
	return sum
}

func hashOf(x uint64) uint64 {
	var word [8]byte
	binary.LittleEndian.PutUint64(word[:], x)
	return xxhash.Sum64(word[:])
}
