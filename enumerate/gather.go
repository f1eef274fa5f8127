package enumerate

// A neighbourhood is the vertices of one search, by role. The seed comes first.
type neighbourhood struct {
	vertices   []int32
	chosen     int     // the first so many are members
	candidates int     // those from here on are excluded: they only show that a plex is not maximal
	outside    []int32 // more excluded ones, for which there was no room
}

func (w *worker) searchSeed(seed int32) {
	if w.gathered = w.gather(seed, w.gathered[:0], true); len(w.gathered) >= w.MinSize {
		w.search(neighbourhood{vertices: w.gathered, chosen: 1, candidates: len(w.gathered)})
	}
}

// gather appends centre and the vertices that can share a plex with it, or extend one.
// If it is the seed, such a plex must hold one of its fresh edges.
//
// Two members of a plex of size q share at least q-2k neighbours in it, and q-2k+2 if they are not adjacent.
func (w *worker) gather(centre int32, into []int32, isSeed bool) []int32 {
	if isSeed && !w.hasPartner(centre) {
		return into
	}
	into = append(into, centre)
	switch {
	case w.K == 1:
		return w.gatherNeighbours(centre, into, isSeed)
	case w.MinSize >= 2*w.K-1:
		return w.gatherTwoHops(centre, into, isSeed)
	}
	for _, v := range w.linked() { // the plex need not be connected
		if v != centre && w.mayBelong(v) {
			into = append(into, v)
		}
	}
	return into
}

// isPartner reports whether a link of the seed is a fresh edge that is still to be searched.
func (w *worker) isPartner(l link) bool {
	return w.fresh(l) && w.turn[l.other] > w.seedTurn && w.turn[l.other] != notSeed
}

// freshLinks returns the links of v that start now.
func (w *worker) freshLinks(v int32) []link {
	links := w.lists[v].links
	n := len(links)
	for n > 0 && w.fresh(links[n-1]) {
		n--
	}
	return links[n:]
}

func (w *worker) hasPartner(seed int32) bool {
	for _, l := range w.freshLinks(seed) {
		if w.isPartner(l) {
			return true
		}
	}
	return false
}

// gatherNeighbours gathers for cliques. A seed with few partners needs only the neighbours that it shares with them.
func (w *worker) gatherNeighbours(centre int32, into []int32, isSeed bool) []int32 {
	const fewPartners = 4
	first := len(into)
	for _, l := range w.links(centre) {
		if l.until >= w.through {
			into = append(into, l.other)
		}
	}
	fresh, neighbours := w.freshLinks(centre), into[first:]
	if !isSeed || len(fresh) > fewPartners {
		return into
	}
	w.touched = w.touched[:0]
	for _, partner := range fresh {
		if w.isPartner(partner) {
			w.count(partner.other)
			w.countLinks(w.linksAmong(partner.other, neighbours))
		}
	}
	kept := into[:first]
	for _, v := range neighbours {
		if w.tally[v] > 0 {
			kept = append(kept, v)
		}
	}
	w.clearTally()
	return kept
}

func (w *worker) gatherTwoHops(centre int32, into []int32, isSeed bool) []int32 {
	links, least := w.links(centre), int32(w.MinSize-2*w.K)

	// A vertex that shares least+2 neighbours is still reached if one fewer of them are not walked. Spend that on hubs.
	unwalked := int32(0)
	w.touched = w.touched[:0]
	for _, l := range links {
		switch {
		case !w.live(l) || w.taken(centre, l) || !w.mayBelong(l.other):
		case len(w.lists[l.other].links) > max(hubDegree, 16*len(links)) && unwalked <= least:
			unwalked++
		default:
			w.countLinks(w.links(l.other))
		}
	}
	defer w.clearTally()
	least -= unwalked

	first, partnered := len(into), !isSeed
	for _, l := range links {
		if w.live(l) {
			if w.tally[l.other] >= least && w.mayBelong(l.other) {
				into, partnered = append(into, l.other), partnered || w.isPartner(l)
			}
			w.tally[l.other] = 0
		}
	}
	if !partnered || len(into)-first < w.MinSize-w.K {
		return into[:first]
	}
	for _, v := range w.touched {
		if w.tally[v] >= least+2 && v != centre && w.mayBelong(v) {
			into = append(into, v)
		}
	}
	return into
}

func (w *worker) count(v int32) {
	if w.tally[v]++; w.tally[v] == 1 {
		w.touched = append(w.touched, v)
	}
}

func (w *worker) countLinks(links []link) {
	for _, l := range links {
		if w.live(l) {
			w.count(l.other)
		}
	}
}

func (w *worker) clearTally() {
	for _, v := range w.touched {
		w.tally[v] = 0
	}
}
