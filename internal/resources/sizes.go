package resources

// Sizes are the thresholds of the stored units and of the search. They change no result: tests make them tiny.
type Sizes struct {
	SegmentWeight     int // periods and runs of periods
	SegmentSpells     int // unbroken stretches of contact
	SegmentPairs      int // a stretch of time with more pairs is cut into segments by pair
	InlineRuns        int // a pair with more runs of periods in a segment gets a roaring bitmap
	PageItems         int // labels or pairs
	BlockSightings    int
	BlockPlexes       int
	ChunkBlocks       int
	CoverageIntervals int   // in a page of the intervals that distinct plexes span
	EagerPlexes       int64 // a search that streams sorts no more of one start's plexes at once
	Neighbourhood     int   // the search splits a sparse neighbourhood with more vertices
	BitsetShift       int   // each width of bitset in the search takes only 1/2^BitsetShift of the vertices that it could
	SmallPlex         int   // a search for the largest plexes over time first seeks their size only if it may be above this
}

// DefaultSizes keep each stored value to some tens of kilobytes.
var DefaultSizes = Sizes{
	SegmentWeight: 16 << 10, SegmentSpells: 128 << 10, SegmentPairs: 128 << 10, InlineRuns: 32, PageItems: 2048,
	BlockSightings: 4096,
	BlockPlexes:    1024, ChunkBlocks: 256, CoverageIntervals: 127, EagerPlexes: 1_000_000, Neighbourhood: 1024, SmallPlex: 24,
}
