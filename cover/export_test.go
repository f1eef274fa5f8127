package cover

// Shrink makes blocks and matrices so small that small graphs have several of them.
func (s *Search) Shrink(blockRuns, matrixSize int) { s.blockRuns, s.matrixSize = blockRuns, matrixSize }

// SetSlowBranches makes a frame count as slow after n branches.
func (s *Search) SetSlowBranches(n int) { s.slowBranches = n }
