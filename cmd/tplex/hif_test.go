package main

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"
)

func TestTheHypergraphHasWhatTheRowsHave(t *testing.T) {
	inOffice(t)
	tplex(t, "find db --delta 10m --distinct --output groups.hif")
	var hypergraph struct {
		Incidences []struct{ Edge, Node string }
		Edges      []struct {
			Edge  string
			Attrs struct{ Start, End string }
		}
		Nodes []struct {
			Node  string
			Attrs struct{ Team string }
		}
	}
	if err := json.Unmarshal([]byte(read("groups.hif")), &hypergraph); err != nil {
		t.Fatal(err)
	}
	times, teams, sizes := map[string]string{}, map[string]string{}, map[string]int{}
	for _, e := range hypergraph.Edges {
		times[e.Edge] = e.Attrs.Start + "\t" + e.Attrs.End
	}
	for _, n := range hypergraph.Nodes {
		teams[n.Node] = n.Attrs.Team
	}
	for _, i := range hypergraph.Incidences {
		sizes[i.Edge]++
	}
	var rows strings.Builder
	rows.WriteString("id\tstart\tend\tsize\tmember\tteam\n")
	for _, i := range hypergraph.Incidences {
		fmt.Fprintf(&rows, "%s\t%s\t%d\t%s\t%s\n", i.Edge, times[i.Edge], sizes[i.Edge], i.Node, teams[i.Node])
	}
	equal(t, "the hypergraph as rows", rows.String(), tplex(t, "query db --distinct --long --show team"))
	equal(t, "query", tplex(t, "query db --distinct --format hif"), read("groups.hif"))
	expect(t, "stats db --output stats.hif", 2, "cannot write hif")
}
