package cover

import (
	"cmp"
	"slices"

	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A graph is the runs in some frames, arranged by vertex. Its vertices are numbered in the order of their labels.
type graph struct {
	frames interval
	ranks  []temporal.Rank // by vertex
	edges  []temporal.Edge // in order of first frame

	links  []link  // by vertex, then by neighbour, then by time
	starts []int32 // where each vertex's links begin, and the last one's end
	table  []int32 // for a dense graph, where the links of each pair begin
}

// A link is a run, seen from one of its ends.
type link struct {
	interval
	neighbour vertex
}

// newGraph takes over the runs of an epoch, without the vertices that peeling to minDegree runs removes.
func newGraph(epoch *temporal.Epoch, minDegree int, space *spill.Space) (*graph, error) {
	g := &graph{frames: epoch.Frames, ranks: epoch.Vertices, edges: epoch.Edges}
	g.renumber(g.peel(minDegree))
	if err := g.link(space); err != nil {
		return nil, err
	}
	return g, g.tabulate(space)
}

// peel drops the edges of vertices that have fewer than minDegree, and returns the degrees that are left.
// It stops when a round gains little, since it only saves work.
func (g *graph) peel(minDegree int) (degrees []int32) {
	degrees = make([]int32, len(g.ranks))
	for before := 2 * len(g.edges); ; {
		for _, e := range g.edges {
			degrees[e.U]++
			degrees[e.V]++
		}
		isLow := func(v vertex) bool { return int(degrees[v]) < minDegree }
		if before-len(g.edges) <= before/16 {
			return degrees
		}
		before = len(g.edges)
		g.edges = slices.DeleteFunc(g.edges, func(e temporal.Edge) bool { return isLow(e.U) || isLow(e.V) })
		clear(degrees)
	}
}

// renumber keeps the vertices that have edges, in the order of their labels.
func (g *graph) renumber(degrees []int32) {
	var kept []vertex
	for v, degree := range degrees {
		if degree > 0 {
			kept = append(kept, vertex(v))
		}
	}
	slices.SortFunc(kept, func(u, v vertex) int { return cmp.Compare(g.ranks[u], g.ranks[v]) })
	numbers := make([]vertex, len(degrees))
	ranks := make([]temporal.Rank, len(kept))
	g.starts = make([]int32, len(kept)+1)
	for number, v := range kept {
		numbers[v] = vertex(number)
		ranks[number] = g.ranks[v]
		g.starts[number+1] = g.starts[number] + degrees[v]
	}
	g.ranks = ranks
	for i, e := range g.edges {
		g.edges[i].U, g.edges[i].V = numbers[e.U], numbers[e.V]
	}
}

// link sorts the links by two counting sorts: each edge goes to both of its ends, and from there back to the other end.
func (g *graph) link(space *spill.Space) error {
	edgesByEnd, err := spill.Make[int32](space, 2*len(g.edges))
	if err != nil {
		return err
	}
	defer spill.Free(space, edgesByEnd)
	next := slices.Clone(g.starts)
	for i, e := range g.edges {
		edgesByEnd[next[e.U]] = int32(i)
		edgesByEnd[next[e.V]] = int32(i)
		next[e.U]++
		next[e.V]++
	}
	if g.links, err = spill.Make[link](space, len(edgesByEnd)); err != nil {
		return err
	}
	copy(next, g.starts)
	for v := range g.size() {
		for _, i := range edgesByEnd[g.starts[v]:g.starts[v+1]] {
			e := g.edges[i]
			u := e.U + e.V - v
			g.links[next[u]] = link{e.Interval, v}
			next[u]++
		}
	}
	return nil
}

// tabulate fills the table, if that costs little beside the links.
func (g *graph) tabulate(space *spill.Space) (err error) {
	const entriesPerLink, mostEntries = 32, 1 << 22
	n := len(g.ranks)
	if n*n > min(entriesPerLink*len(g.links), mostEntries) {
		return nil
	}
	if g.table, err = spill.Make[int32](space, n*n); err != nil {
		return err
	}
	for u := range g.size() {
		row := g.table[int(u)*n:][:n]
		for v := range row {
			row[v] = g.starts[u+1]
		}
		for i := g.starts[u+1] - 1; i >= g.starts[u]; i-- {
			row[g.links[i].neighbour] = i
		}
	}
	return nil
}

func (g *graph) size() vertex { return vertex(len(g.ranks)) }

func (g *graph) linksOf(u vertex) []link { return g.links[g.starts[u]:g.starts[u+1]] }

// linksFrom returns the links of u, from its first to v on. If it has none to v, the first is to another vertex.
func (g *graph) linksFrom(u, v vertex) []link {
	if g.table != nil {
		return g.links[g.table[int(u)*len(g.ranks)+int(v)]:g.starts[u+1]]
	}
	return seekNeighbour(g.linksOf(u), v)
}

func seekNeighbour(links []link, v vertex) []link {
	low, high := 0, len(links)
	for low < high {
		if middle := (low + high) / 2; links[middle].neighbour < v {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return links[low:]
}

// runAt returns the run of u and v that holds a frame, if there is one.
func (g *graph) runAt(u, v vertex, frame int64) (run interval, ok bool) {
	for _, l := range g.linksFrom(u, v) {
		if l.neighbour != v || l.To >= frame {
			return l.interval, l.neighbour == v && l.From <= frame
		}
	}
	return run, false
}

func (g *graph) adjacent(u, v vertex, frame int64) bool {
	_, ok := g.runAt(u, v, frame)
	return ok
}

// appendGaps appends the stretches of the frames within in which u and v are not adjacent.
func (g *graph) appendGaps(gaps []interval, u, v vertex, within interval) []interval {
	for _, l := range g.linksFrom(u, v) {
		if l.neighbour != v || l.From > within.To {
			break
		}
		if l.From > within.From {
			gaps = append(gaps, interval{From: within.From, To: l.From - 1})
		}
		if l.To >= within.To {
			return gaps
		}
		within.From = max(within.From, l.To+1)
	}
	return append(gaps, within)
}

// ranked returns a plex with ranks for its members.
func (g *graph) ranked(local localPlex) plex {
	p := plex{Interval: local.Interval, Members: make([]temporal.Rank, len(local.Members))}
	for i, v := range local.Members {
		p.Members[i] = g.ranks[v]
	}
	slices.Sort(p.Members)
	return p
}
