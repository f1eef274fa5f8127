package enumerate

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

func (w *worker) runKernel(h neighbourhood) {
	w.hood = h
	for i, v := range h.vertices {
		w.slot[v] = int32(i)
	}
	class := 0
	for len(h.vertices) > 64*kernelWords[class] {
		class++
	}
	if w.kernels[class] == nil {
		w.kernels[class] = newKernel[class](w)
	}
	w.kernels[class].run()
	for _, v := range h.vertices {
		w.slot[v] = notLocal
	}
}

// A matrix is the adjacency within a neighbourhood at the frame now.
type matrix[S bitset] struct {
	*worker
	adjacent []S
	clashes  []S // taken edges, whose ends cannot both be members
	partners S   // the other ends of the seed's fresh edges, of which a plex must hold one
}

// reset makes room for the neighbourhood, and returns its size.
func (m *matrix[S]) reset() int {
	n := len(m.hood.vertices)
	m.adjacent, m.clashes = resize(m.adjacent, n), resize(m.clashes, n)
	clear(m.adjacent)
	clear(m.clashes)
	m.partners = *new(S)
	return n
}

// noteFresh records a fresh edge between the neighbourhood's vertices v and y.
func (m *matrix[S]) noteFresh(v, y int, l link) {
	if m.taken(m.hood.vertices[v], l) {
		add(&m.clashes[v], y)
	} else if v == 0 {
		add(&m.partners, y)
	}
}

// roles returns the candidates and the excluded vertices. One whose every edge is taken cannot be a member.
func (m *matrix[S]) roles() (p, x S) {
	for v := range m.adjacent {
		if v < m.hood.candidates && !isEmpty(minus(m.adjacent[v], m.clashes[v])) {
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
