package enumerate

import "github.com/tplexdb/tplex/internal/resources"

// A kernel searches the worker's neighbourhood on bitsets of one size.
type kernel interface{ run() }

var kernelWords = [...]int{1, 2, 4, 16, 64, 256}

var newKernel = [len(kernelWords)]func(*worker) kernel{
	kernelOf[[1]uint64], kernelOf[[2]uint64], kernelOf[[4]uint64],
	kernelOf[[16]uint64], kernelOf[[64]uint64], kernelOf[[256]uint64],
}

func kernelOf[S bitset](w *worker) kernel {
	if w.K == 1 {
		return &cliqueSearch[S]{matrix: matrix[S]{worker: w}}
	}
	return &plexSearch[S]{matrix: matrix[S]{worker: w}, k: w.K, minSize: w.MinSize}
}

// runKernel searches h. A kernel may call it again for a part of its neighbourhood that fits a narrower one.
func (w *worker) runKernel(h neighbourhood) {
	outer := w.hood
	w.hood = h
	class := 0
	for len(h.vertices) > 64*kernelWords[class] {
		class++
	}
	if w.kernels[class] == nil {
		w.kernels[class] = newKernel[class](w)
	}
	w.kernels[class].run()
	w.hood = outer
}

// A matrix is the adjacency within a neighbourhood at the frame now.
type matrix[S bitset] struct {
	*worker
	adjacent []S
	clashes  []S // taken edges, whose ends cannot both be members
	earlier  S   // the vertices that were seeds before this one
	partners S   // the other ends of the seed's fresh edges, of which a plex must hold one
}

// open makes room for the neighbourhood, gives its vertices their slots until close, and returns its size.
func (m *matrix[S]) open() int {
	n := len(m.hood.vertices)
	m.adjacent, m.clashes, m.earlier = resources.Resize(m.adjacent, n), resources.Resize(m.clashes, n), *new(S)
	for v, vertex := range m.hood.vertices {
		if m.slot[vertex] = int32(v); m.turn[vertex] < m.seedTurn {
			add(&m.earlier, v)
		}
	}
	return n
}

func (m *matrix[S]) close() {
	for _, vertex := range m.hood.vertices {
		m.slot[vertex] = notLocal
	}
}

// loadRow sets the row of v to its links that last through the given frame, and returns its row at now-1.
// Which links lead into the neighbourhood is unpredictable, so the loop has no branch.
func (m *matrix[S]) loadRow(v int, links []link, through int64) (before S) {
	var row S
	slot, firstFresh := m.slot, m.firstFresh
	for _, l := range links {
		y := slot[l.other]
		word, bit := int(y>>6)&(len(row)-1), uint64(y>>31+1)<<(y&63) // no bit for notLocal
		row[word] |= bit & uint64((through-1-l.until)>>63)
		before[word] |= bit & uint64((l.edge-firstFresh)>>31)
	}
	fresh := minus(row, before)
	m.adjacent[v], m.clashes[v] = row, and(fresh, m.earlier)
	if has(m.earlier, v) {
		m.clashes[v] = fresh
	} else if v == 0 {
		m.partners = minus(fresh, m.earlier)
	}
	return before
}

// roles returns the candidates, with those that are chosen already, and the excluded vertices.
func (m *matrix[S]) roles() (p, x S) {
	for v := range m.adjacent {
		if v < m.hood.candidates {
			add(&p, v)
		} else {
			add(&x, v)
		}
	}
	return p, x
}

// surelyPartnered reports whether every plex between c and c+p holds a partner: one is
// chosen, or the seed, which needs some neighbour, is alone and has no other.
func (m *matrix[S]) surelyPartnered(c, p S) bool {
	return !isEmpty(and(c, m.partners)) || m.hood.chosen == 1 && isEmpty(minus(and(p, m.adjacent[0]), m.partners))
}

func (m *matrix[S]) reportSet(s S, end int64) {
	if m.wantsMembers() {
		m.members = m.members[:0]
		for v := range each(s) {
			m.members = append(m.members, m.hood.vertices[v])
		}
	}
	m.report(end)
}
