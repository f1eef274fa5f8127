package kernel

// A branch is a node of a plexSearch, with the frame that it has advanced to.
//
// The invariant: its set is a plex in every frame from now until just before the current one. In each view, the chosen
// vertices are a plex and every open vertex can join them.
type branch[S bitset] struct {
	node[S]
	current view[S]
	target  view[S] // only plexes that last into its frame are wanted; it is kept up only if that is after current

	storage struct{ current, target frameGraph[S] } // for the frames that this branch moves to
	child   *branch[S]                              // reused for each branch that has one more chosen vertex
}

// A view is the degrees of a branch in one frame.
type view[S bitset] struct {
	at       *frameGraph[S]
	inChosen degrees[S]
	inSet    degrees[S] // may still count candidates that have gone, until follow is called
}

// mustOutlast reports whether the wanted plexes have to last beyond the current frame.
func (b *branch[S]) mustOutlast() bool { return b.target.at.frame > b.current.at.frame }

// moveTo sets one of the views of b to a frame, and keeps the open vertices that can join the chosen ones there. It fails
// if those are no k-plex there.
func (b *branch[S]) moveTo(v *view[S], m *frameGraph[S], k int) bool {
	v.at = m
	v.inChosen.restart(m.graph)
	v.inChosen.follow(b.chosen)
	if !isEmpty(v.inChosen.violators(k)) {
		return false
	}
	v.inSet.restart(m.graph)
	b.node = b.keeping(v.inChosen.joiners(b.open(), b.chosen, k))
	return true
}

// including returns the branch of the plexes with the candidate v, which is valid until the next call.
func (b *branch[S]) including(v, k int) *branch[S] {
	if b.child == nil {
		b.child = new(branch[S])
	}
	child := b.child
	child.current = b.current
	open := child.current.choose(v, without(b.open(), v), k)
	child.target.at = b.target.at
	if b.mustOutlast() {
		child.target = b.target
		open = child.target.choose(v, open, k)
	}
	child.node = node[S]{with(b.chosen, v), and(b.candidates, open), and(b.excluded, open)}
	return child
}

// choose makes v a member, and returns those of open that can still join. Only a member that misses v can have become
// saturated, so that it may miss no more.
func (s *view[S]) choose(v int, open S, k int) S {
	s.inChosen.add(v)
	return s.inChosen.joiners(open, minus(s.inChosen.set, s.at.graph[v]), k)
}
