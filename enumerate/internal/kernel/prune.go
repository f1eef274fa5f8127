package kernel

// The reduction rules and upper bounds of a plexSearch. Below, q is the minimum size.
//
// A rule drops a candidate only if it is in no plex of size q, in a frame that all wanted plexes hold in. Such a
// vertex need not move to the excluded set: if it could join a wanted plex, the two together would be one.

// prune applies the rules that are worth it at every node, and fails if the branch has no wanted plex. It may learn that
// the plexes have to last longer, and then moves the branch's target.
func (s *plexSearch[S]) prune(b *branch[S]) bool {
	if size(b.chosen) > s.criteria.MaxSize || s.problem.setting.Reporter.Stopped() {
		return false
	}
	for {
		if b.mustOutlast() && !s.peel(b, &b.target) {
			return false
		}
		if !s.peel(b, &b.current) || s.start.beganEarlier(b.set(), s.k) {
			return false
		}
		joined := s.joinedUntil(b)
		if joined < max(b.current.at.frame, b.target.at.frame) {
			return true
		}
		if joined == s.problem.setting.Frames.To {
			return false
		}
		b.storage.target, s.scratch = s.scratch, b.storage.target
		if !b.moveTo(&b.target, &b.storage.target, s.k) {
			return false
		}
	}
}

// joinedUntil returns the last frame through which some excluded vertex can join every plex of the branch,
// or any frame before those of its views. A maximal plex must outlast it. The frame after is left in scratch.
func (s *plexSearch[S]) joinedUntil(b *branch[S]) int64 {
	now, set := &s.timeline.now, b.set()
	joiners := b.current.inSet.joiners(b.excluded, set, s.k)
	if !isEmpty(joiners) && b.mustOutlast() {
		b.target.inSet.follow(set)
		joiners = b.target.inSet.joiners(joiners, set, s.k)
	}
	if !isEmpty(joiners) && b.current.at != now {
		joiners = now.graph.joiners(joiners, set, s.k)
	}
	if isEmpty(joiners) {
		return now.frame - 1
	}
	return s.timeline.joinedUntil(b.node, joiners, s.k, &s.scratch)
}

// minPartitionSurplus is how far q must be above 2k for the partition bound to be worth its time.
const minPartitionSurplus = 5

// peel drops the candidates with too few neighbours in a view, and fails if a chosen vertex has too few.
// A member needs q-k of them.
func (s *plexSearch[S]) peel(b *branch[S], v *view[S]) bool {
	q := s.criteria.MinSize
	for set := b.set(); size(set) >= q; {
		v.inSet.follow(set)
		left := v.inSet.atLeast(set, q-s.k)
		if left == set && q-2*s.k >= minPartitionSurplus {
			left = s.partitionBound(b, v)
		}
		if left == set {
			return true
		}
		if !isEmpty(minus(b.chosen, left)) {
			return false
		}
		b.candidates, set = and(b.candidates, left), left
	}
	return false
}

// partitionBound returns the vertices of the set that the partition bound leaves.
//
// A plex has at most quota members outside the rest, so the rest must have q-quota vertices, and a member must have
// q-k-quota neighbours there. A member outside the rest needs one more, since it counts against the quota itself.
func (s *plexSearch[S]) partitionBound(b *branch[S], v *view[S]) (left S) {
	set, q := b.set(), s.criteria.MinSize
	rest, quota := s.partition(b, v)
	if rest == set {
		return set
	}
	if size(rest)+quota < q {
		return left
	}
	inRest := v.inSet
	inRest.follow(rest)
	need := q - s.k - quota
	return or(inRest.atLeast(rest, need), inRest.atLeast(minus(set, rest), need+1))
}

// partition takes from the set, for each chosen vertex, the part that it misses. If it may miss s more, its slack, a plex
// has at most s of that part. The least slack goes first. It returns the rest of the set, and the sum of the slacks.
func (s *plexSearch[S]) partition(b *branch[S], v *view[S]) (rest S, quota int) {
	rest = b.set()
	pending := minus(b.chosen, v.inSet.atLeast(b.chosen, size(rest)-s.k))
	saturatedDegree := size(b.chosen) - s.k // the neighbours of a member without slack
	for slack := 1; !isEmpty(pending); slack++ {
		later := v.inChosen.atLeast(pending, saturatedDegree+slack+1)
		for member := range each(minus(pending, later)) {
			part := minus(and(rest, b.candidates), v.inSet.graph[member])
			if size(part) > slack {
				rest = minus(rest, part)
				quota += slack
			}
		}
		pending = later
	}
	return rest, quota
}

// reduce is the second-order reduction, a costlier peel for branches that are about to be delegated or split many times.
// It drops the vertices that share too few neighbours with a chosen one: two members share q-2k, and two more if they are
// not adjacent. It drops excluded vertices too, which must make a plex of size q+1.
func (s *plexSearch[S]) reduce(b *branch[S]) bool {
	q, graph := s.criteria.MinSize, b.current.at.graph
	for {
		if !s.peel(b, &b.current) {
			return false
		}
		left := s.withCommonNeighbours(b, b.candidates, q)
		if left == b.candidates {
			break
		}
		b.candidates = left
	}
	rest, quota := s.partition(b, &b.current)
	b.excluded = b.current.inSet.atLeast(b.excluded, q+1-s.k)
	b.excluded = graph.atLeast(b.excluded, rest, q+1-s.k-quota)
	b.excluded = s.withCommonNeighbours(b, b.excluded, q+1)
	return true
}

// withCommonNeighbours returns those of from that share enough neighbours with each chosen vertex for a plex of plexSize.
func (s *plexSearch[S]) withCommonNeighbours(b *branch[S], from S, plexSize int) S {
	shared, graph := plexSize-2*s.k, b.current.at.graph
	for member := range each(b.chosen) {
		near := and(b.set(), graph[member])
		from = or(graph.atLeast(and(from, graph[member]), near, shared), graph.atLeast(minus(from, graph[member]), near, shared+2))
	}
	return from
}
