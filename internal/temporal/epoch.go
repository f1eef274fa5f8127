package temporal

// A Local is the number of a vertex within one epoch, counted from 0.
type Local int32

// An Epoch is the part of a graph that a sweep needs for a range of frames: every run that reaches
// into them or ends just before.
type Epoch struct {
	Frames   Interval
	Vertices []Rank // by Local
	Edges    []Edge // in order of their first frames
}

// An Edge is a run of a pair. In an Epoch its last frame is the true one, even beyond the epoch. If it began before the
// epoch, From is some frame before the epoch, and not always the true one.
type Edge struct {
	Interval
	U, V Local
}

// A Headway is a checkpoint within the search of one start. It is stored with an unfinished result set.
type Headway struct {
	Start  int64  `msgpack:"start"`
	Turns  int    `msgpack:"turns"`  // the number of seeds that are finished
	Digest uint64 `msgpack:"digest"` // of those seeds, since another sweep may put them in another order
}
