package maximum

import (
	"slices"
	"sync/atomic"

	"github.com/tplexdb/tplex/internal/temporal"
)

// A graph has adjacency lists. One that induce has made also has them sorted, and knows their later parts.
type graph struct {
	names      []temporal.Local // the caller's number of each vertex
	neighbours [][]int32
	later      [][]int32 // the neighbours with a higher number
	edges      int
}

// emptyLists returns lists with the given capacities, in one allocation.
func emptyLists(capacities []int32) [][]int32 {
	total := 0
	for _, capacity := range capacities {
		total += int(capacity)
	}
	lists, free := make([][]int32, len(capacities)), make([]int32, total)
	for v, capacity := range capacities {
		lists[v], free = free[:0:capacity], free[capacity:]
	}
	return lists
}

func graphOf(vertices int, edges []temporal.Edge) *graph {
	degrees := make([]int32, vertices)
	for _, e := range edges {
		degrees[e.U]++
		degrees[e.V]++
	}
	g := &graph{names: make([]temporal.Local, vertices), neighbours: emptyLists(degrees)}
	for _, e := range edges {
		g.join(int32(e.U), int32(e.V))
	}
	seenFrom := make([]int, vertices) // the last vertex, plus 1, whose list had each one
	for v, list := range g.neighbours {
		g.names[v] = temporal.Local(v)
		g.neighbours[v] = list[:0]
		for _, u := range list {
			if seenFrom[u] != v+1 {
				seenFrom[u] = v + 1
				g.neighbours[v] = append(g.neighbours[v], u)
			}
		}
	}
	return g
}

func (g *graph) join(u, v int32) {
	g.neighbours[u] = append(g.neighbours[u], v)
	g.neighbours[v] = append(g.neighbours[v], u)
}

func (g *graph) namesOf(vertices []int32) []temporal.Local {
	names := make([]temporal.Local, len(vertices))
	for i, v := range vertices {
		names[i] = g.names[v]
	}
	return names
}

func lengths(lists [][]int32) []int32 {
	all := make([]int32, len(lists))
	for v, list := range lists {
		all[v] = int32(len(list))
	}
	return all
}

// isDense reports whether more than half of all pairs are adjacent.
func (g *graph) isDense() bool { return 4*g.edges > len(g.names)*len(g.names) }

// peel removes a vertex of least degree, again and again (Matula and Beck 1983). It returns the vertices in that order,
// and the degree that each had when it went.
func (g *graph) peel() (order []int32, degrees []int) {
	n := len(g.names)
	degree := lengths(g.neighbours)
	begin := make([]int32, n+1) // for each degree, where its vertices begin in the order
	for _, d := range degree {
		begin[d]++
	}
	for d := range n {
		begin[d+1] += begin[d]
	}
	order, position := make([]int32, n), make([]int32, n)
	for v, d := range degree {
		begin[d]--
		order[begin[d]], position[v] = int32(v), begin[d]
	}
	degrees = make([]int, n)
	for i := range int32(n) {
		degrees[i] = int(degree[order[i]])
		for _, u := range g.neighbours[order[i]] {
			if position[u] <= i {
				continue
			}
			front := max(begin[degree[u]], i+1) // u moves there, and so becomes the last of the next lower degree
			other := order[front]
			order[front], order[position[u]] = u, other
			position[other], position[u] = position[u], front
			begin[degree[u]] = front + 1
			degree[u]--
		}
	}
	return order, degrees
}

// induce returns the subgraph of some vertices, which are numbered in the given order.
func (g *graph) induce(vertices []int32) *graph {
	numbers := slices.Repeat([]int32{-1}, len(g.names))
	capacities := make([]int32, len(vertices))
	for i, v := range vertices {
		numbers[v] = int32(i)
		capacities[i] = int32(len(g.neighbours[v]))
	}
	sub := &graph{names: g.namesOf(vertices), neighbours: emptyLists(capacities), later: make([][]int32, len(vertices))}
	earlier := make([]int, len(vertices))
	for i, v := range vertices {
		earlier[i] = len(sub.neighbours[i])
		for _, u := range g.neighbours[v] {
			if j := numbers[u]; j >= 0 {
				sub.neighbours[j] = append(sub.neighbours[j], int32(i))
			}
		}
	}
	for i, list := range sub.neighbours {
		sub.later[i] = list[earlier[i]:]
		sub.edges += earlier[i]
	}
	return sub
}

// withEdgesInTriangles returns the graph of the edges that are in at least the given number of triangles. Once stopped is
// set, it may lack any edge.
func (g *graph) withEdgesInTriangles(least int, stopped *atomic.Bool) *graph {
	kept := &graph{names: g.names, neighbours: emptyLists(lengths(g.neighbours))}
	triangles := emptyLists(lengths(g.later)) // for each edge of later
	isLater := make([]int32, len(g.names))    // 1 for the later neighbours of u
	withU := make([]int32, len(g.names))      // the triangles of their edges to u, in which u is the first vertex
	for u, later := range g.later {
		if stopped.Load() {
			break
		}
		for _, v := range later {
			isLater[v] = 1
		}
		for _, v := range later {
			counts, shared := triangles[v][:len(g.later[v])], int32(0)
			for i, w := range g.later[v] { // without a branch, which a processor could not predict
				closes := isLater[w]
				counts[i] += closes
				withU[w] += closes
				shared += closes
			}
			withU[v] += shared
		}
		counts := triangles[u][:len(later)]
		for i, v := range later {
			if int(counts[i]+withU[v]) >= least {
				kept.join(int32(u), v)
			}
			isLater[v], withU[v] = 0, 0
		}
	}
	return kept
}
