package output

import (
	"context"
	"io"
	"iter"
	"slices"

	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A graph has the times at which each of its nodes and edges exists.
type graph struct {
	nodes map[string]temporal.IntervalSet
	edges map[[2]string]temporal.IntervalSet
}

// AsCores yields plexes as gatherings without visitors and stays, for the writers of graphs.
func AsCores(plexes iter.Seq2[db.Plex, error]) iter.Seq2[db.Gathering, error] {
	return func(yield func(db.Gathering, error) bool) {
		plexes(func(p db.Plex, err error) bool { return yield(db.Gathering{Plex: p}, err) })
	}
}

// WriteGraph writes the people of gatherings and their contacts as dynamic GEXF. A node exists while it is
// in a core or has a stay. An edge exists while both its ends do and keep meeting, with silences of at most delta.
// The graph is held in memory, as Gephi will hold it; the gatherings and the contacts are not.
func WriteGraph(ctx context.Context, w io.Writer, d *db.DB, clock Clock, delta int64, gatherings iter.Seq2[db.Gathering, error]) error {
	var g graph
	extent, err := g.findNodes(gatherings)
	if err != nil {
		return err
	}
	if err := g.findEdges(d.Export(ctx, &extent.From, &extent.To), delta); err != nil {
		return err
	}
	attributes, err := d.Attributes(ctx)
	if err != nil {
		return err
	}
	return writeGEXF(w, clock, g, attributes)
}

// findNodes returns the time that the gatherings span.
func (g *graph) findNodes(gatherings iter.Seq2[db.Gathering, error]) (temporal.Interval, error) {
	extent := temporal.Interval{From: db.MaxTime, To: -db.MaxTime}
	unions := map[string]*union{}
	add := func(label string, start, end int64) {
		extent = temporal.Interval{From: min(extent.From, start), To: max(extent.To, end)}
		if unions[label] == nil {
			unions[label] = new(union)
		}
		unions[label].add(temporal.Interval{From: start, To: end})
	}
	for gathering, err := range gatherings {
		if err != nil {
			return extent, err
		}
		for _, member := range gathering.Members {
			add(member, gathering.Start, gathering.End)
		}
		for _, stay := range gathering.Stays {
			add(stay.Vertex, stay.Start, stay.End)
		}
	}
	g.nodes = map[string]temporal.IntervalSet{}
	for member, u := range unions {
		g.nodes[member] = temporal.SetOf(u.intervals...)
	}
	return extent, nil
}

// A union collects intervals in any order. It merges them whenever they have doubled, so it stays small at little cost.
type union struct {
	intervals []temporal.Interval
	merged    int // how many the last merge left
}

func (u *union) add(i temporal.Interval) {
	u.intervals = append(u.intervals, i)
	if len(u.intervals) > 2*u.merged+16 {
		u.intervals = temporal.SetOf(u.intervals...)
		u.merged = len(u.intervals)
	}
}

// findEdges takes contacts in order of time.
func (g *graph) findEdges(contacts iter.Seq2[db.Contact, error], delta int64) error {
	g.edges = map[[2]string]temporal.IntervalSet{}
	for c, err := range contacts {
		if err != nil {
			return err
		}
		ticks := temporal.Interval{From: c.Time, To: c.Time + c.Duration}
		if len(intersection(temporal.IntervalSet{ticks}, g.nodes[c.U], g.nodes[c.V])) == 0 {
			continue
		}
		pair := [2]string{c.U, c.V}
		meeting := g.edges[pair]
		if len(meeting) > 0 && ticks.From-meeting.Hull().To-1 <= delta {
			ticks.From = meeting.Hull().To // bridges the silence
		}
		meeting.Add(ticks)
		g.edges[pair] = meeting
	}
	for pair, meeting := range g.edges {
		g.edges[pair] = intersection(meeting, g.nodes[pair[0]], g.nodes[pair[1]])
	}
	return nil
}

// intersection starts from the smallest set, and looks its intervals up in the others by binary search.
// A hub has many intervals and many edges, so a scan of its set for each edge would take quadratic time.
func intersection(sets ...temporal.IntervalSet) temporal.IntervalSet {
	slices.SortFunc(sets, func(a, b temporal.IntervalSet) int { return len(a) - len(b) })
	common := sets[0]
	for _, set := range sets[1:] {
		var narrowed temporal.IntervalSet
		for _, interval := range common {
			narrowed = append(narrowed, set.Within(interval)...)
		}
		common = narrowed
	}
	return common
}
