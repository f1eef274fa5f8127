package table

// A Splittable table can read blocks of its rows ahead, for other goroutines to parse.
// It still yields every row that Skip has not passed over, so it is always safe to ignore a block.
type Splittable interface {
	Table
	// ReadAhead returns the block after the last one. It returns nil at the end, or before an error.
	ReadAhead() Block
	// HasRowsBefore reports whether the table has other rows to yield before those of a block.
	HasRowsBefore(Block) bool
	// Skip passes over the rows that were taken from a block, if they are the next, and reports whether they were.
	Skip(Block) bool
}

// A Block is some consecutive rows of a Splittable table.
type Block interface {
	// Parse shows take the rows in order, until it refuses one or a row goes on in the next block.
	Parse(take func(*Row) bool)
}

// Splittable returns the sample's table if it is one, and no rows wait in the sample.
func (s *Sample) Splittable() (Splittable, bool) {
	t, ok := s.Table.(Splittable)
	return t, ok && len(s.Rows) == 0 && s.replay == nil
}
