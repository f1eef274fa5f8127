package table

// A Divisible table can have the rows ahead of its next one read elsewhere, a piece at a time.
// What a piece does not give away the table yields as usual, so it is always safe to ignore a piece.
type Divisible interface {
	Table
	// NextPiece returns the rows after those of the last piece. It returns nil at the end, or before an error.
	NextPiece() Piece
	// IsBefore reports whether the table has other rows to yield before those of a piece.
	IsBefore(Piece) bool
	// Skip passes over the rows that were taken from a piece, if they are the next, and reports whether they were.
	Skip(Piece) bool
}

// A Piece is some rows of a Divisible table. Another goroutine may read them.
type Piece interface {
	// Read offers its rows in order, until one is not taken or cannot be split without those that follow.
	Read(take func(*Row) bool)
}

// Divisible returns the sample's table if that is one, and has all rows that are left.
func (s *Sample) Divisible() (Divisible, bool) {
	t, ok := s.Table.(Divisible)
	return t, ok && len(s.Rows) == 0 && s.replay == nil
}
