package cover

import "cmp"

// The frames are cut into cells of Δ+1, counted from time 0, and a block is an aligned range of 2ⁿ cells.
// It is the largest such range that is quiet. That depends on the runs nearby alone, so a search
// that reads one day finds the same blocks there as one that reads everything.

const (
	usualBlockRuns  = 2048 // fewer are not worth two blocks
	leastBlockLevel = 2    // a block has at least 2ⁿ cells
	marginCells     = 3    // a block sees this far beyond its ends, to judge the plexes that cross them
)

// cellOf returns the number of the cell that holds a frame.
func (s *Search) cellOf(frame int64) int64 {
	length := s.Graph.Delta() + 1
	if frame < 0 {
		return (frame+1)/length - 1
	}
	return frame / length
}

// alignedRange returns the frames of the aligned range of 2^level cells that holds a frame.
func (s *Search) alignedRange(frame int64, level int) interval {
	all := s.Graph.Frames()
	low := int64(1)<<level - 1
	first := max(s.cellOf(frame)&^low, s.cellOf(all.From))
	last := min(s.cellOf(frame)|low, s.cellOf(all.To))
	length := s.Graph.Delta() + 1
	return interval{From: first * length, To: last*length + length - 1}.Within(all)
}

// blockAt returns the block that holds a frame. The caller may know that it does not start before some frame.
func (b *runBuffer) blockAt(frame, earliest int64) (interval, error) {
	const levels = 63
	block := b.alignedRange(frame, leastBlockLevel)
	for level := leastBlockLevel + 1; level < levels; level++ {
		larger := b.alignedRange(frame, level)
		if larger == block {
			continue
		}
		if larger.From < earliest {
			break
		}
		if quiet, err := b.isQuiet(larger); !quiet {
			return block, err
		}
		block = larger
	}
	return block, nil
}

// isQuiet reports whether few runs start in some frames: too few to be worth more than one block, or fewer than
// last throughout, which each of several blocks would have to cover anew. It reads no more than it takes to tell.
func (b *runBuffer) isQuiet(frames interval) (bool, error) {
	if err := b.read(interval{From: frames.From, To: frames.From}); err != nil {
		return false, err
	}
	few := max(cmp.Or(b.blockRuns, usualBlockRuns), b.spanning(frames))
	for b.starting(frames) <= few {
		if b.frames.To >= frames.To {
			return true, nil
		}
		if err := b.readNextEpoch(); err != nil {
			return false, err
		}
	}
	return false, nil
}
