package db

import (
	"math/rand/v2"

	"github.com/tplexdb/tplex/internal/resources"
)

// Shrink makes every stored unit tiny, so that small tests cross all their
// boundaries, and has searches split neighbourhoods and commit at every step.
func (d *DB) Shrink(r *rand.Rand) {
	d.limits.Sizes = resources.Sizes{
		SegmentWeight: 1 + r.IntN(12), SegmentSpells: 2 + r.IntN(20), InlineRuns: r.IntN(3), PageItems: 1 + r.IntN(4),
		BlockPlexes: 1 + r.IntN(5), ChunkBlocks: 1 + r.IntN(4), EagerPlexes: d.limits.Sizes.EagerPlexes, Neighbourhood: []int{0, 3, 1024}[r.IntN(3)],
	}
	d.limits.Sizes.CoverageIntervals = 1 + d.limits.Sizes.InlineRuns
	d.limits.Sizes.BlockSightings = d.limits.Sizes.SegmentWeight
	d.limits.Workers = 1 + r.IntN(3)
	d.limits.Sizes.SegmentPairs = []int{1, 2, 5, 1000}[(d.limits.Sizes.SegmentWeight+d.limits.Sizes.SegmentSpells)%4]
}

// SetEagerPlexes sets how many plexes of one start Search sorts at once.
func (d *DB) SetEagerPlexes(n int64) { d.limits.Sizes.EagerPlexes = n }

// SetSegmentPairs sets how many pairs a slab may have before it is cut by pair.
func (d *DB) SetSegmentPairs(n int) { d.limits.Sizes.SegmentPairs = n }

// CheckpointOften has an enumeration commit after every task.
func (d *DB) CheckpointOften() { d.checkpointEvery = 0 }

// SetMemory sets a budget that may be below the least that Open accepts.
func (d *DB) SetMemory(bytes int64) { d.limits.Memory = bytes }

// SkipSync makes commits quick, for tests that make thousands.
func (d *DB) SkipSync() { d.file.SkipSync() }

// LimitSize has the disk be full when the file has the given size. 0 lifts the limit.
func (d *DB) LimitSize(bytes int) { d.file.LimitSize(bytes) }

// SetMaxPlexes changes Options.MaxPlexes.
func (d *DB) SetMaxPlexes(n int64) { d.maxPlexes = n }

// DecodeManifest is for fuzzing.
func DecodeManifest(root []byte) error {
	_, err := decodeManifest(root)
	return err
}

// CompareWithDraws sums up the outcomes of an experiment.
var CompareWithDraws = compareWithDraws
