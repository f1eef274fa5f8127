// Package testgraph is a temporal graph in memory, on which the searches are tested without a database.
package testgraph

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/tplexdb/tplex/internal/oracle"
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A Graph is some contacts for one Δ. It serves the sweep and the paper's algorithm.
type Graph struct {
	Labels      []string // by rank
	EpochLength int64    // in frames; at first, all of them

	delta  int64
	frames temporal.Interval
	runs   [][]temporal.IntervalSet // by the higher and the lower rank of a pair; a row ends at its last neighbour
	edges  []temporal.Edge          // the same, in order of first frame, with ranks for their ends
}

// New returns the graph of contacts, of which there is at least one and none is a loop.
func New(contacts []oracle.Contact, delta int64, pad bool) *Graph {
	lifetime := temporal.Interval{From: temporal.Never, To: -temporal.Never}
	ranks := map[string]int{}
	for _, c := range contacts {
		lifetime = lifetime.Hull(temporal.Interval{From: c.Time, To: c.Time + c.Duration})
		ranks[c.U], ranks[c.V] = 0, 0
	}
	g := &Graph{Labels: slices.Sorted(maps.Keys(ranks))}
	g.frames, g.delta = temporal.Frames(lifetime, delta, pad)
	g.EpochLength = g.frames.Len()
	for rank, label := range g.Labels {
		ranks[label] = rank
	}
	g.runs = make([][]temporal.IntervalSet, len(g.Labels))
	for _, c := range contacts {
		u, v := max(ranks[c.U], ranks[c.V]), min(ranks[c.U], ranks[c.V])
		g.runs[u] = append(g.runs[u], make([]temporal.IntervalSet, max(v+1-len(g.runs[u]), 0))...)
		frames := temporal.Interval{From: c.Time - g.delta, To: c.Time + c.Duration}
		g.runs[u][v].Insert(frames.Within(g.frames))
	}
	for u, row := range g.runs {
		for v, runs := range row {
			for _, run := range runs {
				g.edges = append(g.edges, temporal.Edge{Interval: run, U: temporal.Local(u), V: temporal.Local(v)})
			}
		}
	}
	slices.SortStableFunc(g.edges, func(a, b temporal.Edge) int { return cmp.Compare(a.From, b.From) })
	return g
}

func (g *Graph) runsOf(u, v temporal.Rank) temporal.IntervalSet {
	if row, lower := g.runs[max(u, v)], min(u, v); int(lower) < len(row) {
		return row[lower]
	}
	return nil
}

// Vertices returns their number.
func (g *Graph) Vertices() int { return len(g.Labels) }

// Frames returns the first and the last frame.
func (g *Graph) Frames() temporal.Interval { return g.frames }

// Delta returns the Δ that is in effect.
func (g *Graph) Delta() int64 { return g.delta }

// Epochs cuts the frames into ranges of EpochLength.
func (g *Graph) Epochs() (epochs []temporal.Interval) {
	for from := g.frames.From; from <= g.frames.To; from += g.EpochLength {
		epochs = append(epochs, temporal.Interval{From: from, To: from + g.EpochLength - 1}.Within(g.frames))
	}
	return epochs
}

// MaxRuns returns the number of all runs.
func (g *Graph) MaxRuns(temporal.Interval) int64 { return int64(len(g.edges)) }

// Load returns the epoch of some frames, however large it is.
func (g *Graph) Load(_ context.Context, frames temporal.Interval, _ int64, _ *spill.Space) (*temporal.Epoch, error) {
	epoch := &temporal.Epoch{Frames: frames}
	for rank := range g.Labels {
		epoch.Vertices = append(epoch.Vertices, temporal.Rank(rank))
	}
	for _, e := range g.edges {
		if e.From <= frames.To && e.To >= frames.From-1 {
			epoch.Edges = append(epoch.Edges, e)
		}
	}
	return epoch, nil
}

// FramesWith returns those in which any of some vertices has a neighbour.
func (g *Graph) FramesWith(vertices []temporal.Rank) (temporal.IntervalSet, error) {
	var all []temporal.Interval
	for _, e := range g.edges {
		if slices.Contains(vertices, temporal.Rank(e.U)) || slices.Contains(vertices, temporal.Rank(e.V)) {
			all = append(all, e.Interval)
		}
	}
	return temporal.SetOf(all...), nil
}

// RunsAmong returns the runs of all pairs of the vertices, cut to the frames within.
func (g *Graph) RunsAmong(vertices []temporal.Rank, within temporal.Interval, into []temporal.Edge) ([]temporal.Edge, error) {
	into = into[:0]
	for i, u := range vertices {
		for j, v := range vertices[:i] {
			for _, run := range g.runsOf(u, v).Within(within) {
				into = append(into, temporal.Edge{Interval: run, U: temporal.Local(i), V: temporal.Local(j)})
			}
		}
	}
	return into, nil
}

// NonAdjacent appends the stretches of the frames within that the runs of a pair leave.
func (g *Graph) NonAdjacent(u, v temporal.Rank, within temporal.Interval, into []temporal.Interval) ([]temporal.Interval, error) {
	var room [4]temporal.Interval
	return append(into, temporal.IntervalSet{within}.Minus(g.runsOf(u, v).Since(within.From), room[:0])...), nil
}

// Labelled returns a plex as the oracle lists it.
func (g *Graph) Labelled(p temporal.Plex[temporal.Rank]) oracle.Plex {
	members := make([]string, len(p.Members))
	for i, rank := range p.Members {
		members[i] = g.Labels[rank]
	}
	return oracle.Plex{Start: p.From, End: p.To + g.delta, Members: members}
}
