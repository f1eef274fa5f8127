package output

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/tplexdb/tplex/db"
)

type gexfSpell struct {
	Start string `xml:"start,attr"`
	End   string `xml:"end,attr"`
}

type gexfElement struct {
	ID     string `xml:"id,attr"`
	Label  string `xml:"label,attr"`
	Source string `xml:"source,attr"`
	Target string `xml:"target,attr"`
	Values []struct {
		For   string `xml:"for,attr"`
		Value string `xml:"value,attr"`
	} `xml:"attvalues>attvalue"`
	Spells []gexfSpell `xml:"spells>spell"`
}

func readGEXF(t *testing.T, document []byte) (nodes, edges []gexfElement) {
	t.Helper()
	var graph struct {
		Nodes []gexfElement `xml:"graph>nodes>node"`
		Edges []gexfElement `xml:"graph>edges>edge"`
	}
	must(t, xml.Unmarshal(document, &graph))
	return graph.Nodes, graph.Edges
}

func writeGraph(t testing.TB, clock Clock, plexes []db.Plex, contacts []db.Contact, attributes db.Attributes) []byte {
	t.Helper()
	var g graph
	_, err := g.findNodes(AsCores(Each(plexes)))
	must(t, err)
	must(t, g.findEdges(Each(contacts), 500))
	var out bytes.Buffer
	must(t, writeGEXF(&out, clock, g, attributes))
	return out.Bytes()
}

func TestGEXF(t *testing.T) {
	plexes := []db.Plex{
		{Start: 5000, End: 6000, Members: []string{"a"}},
		{Start: 0, End: 2000, Members: []string{"a", "b"}},
		{Start: 2000, End: 2500, Members: []string{"a"}},
	}
	contacts := []db.Contact{
		{Time: 100, U: "a", V: "b"}, {Time: 601, U: "a", V: "b"}, // a silence of just Δ
		{Time: 1103, Duration: 2000, U: "a", V: "b"}, // after a longer one, and until b has gone
		{Time: 1200, U: "a", V: "stranger"},
	}
	nodes, edges := readGEXF(t, writeGraph(t, milliseconds, plexes, contacts, db.Attributes{"role": {}, "team": {"a": "R&D"}}))
	equal(t, nodes[0].Spells, []gexfSpell{{"0", "2.5"}, {"5", "6"}})
	equal(t, nodes[0].Values[0].For+" "+nodes[0].Values[0].Value, "1 R&D")
	equal(t, edges, []gexfElement{{ID: "0", Source: nodes[0].ID, Target: nodes[1].ID, Spells: []gexfSpell{{"0.1", "0.601"}, {"1.103", "2"}}}})
}

func TestGEXFIsWellFormedForAnyLabel(t *testing.T) {
	labels := slices.Compact(slices.Sorted(slices.Values(nastyLabels(500))))
	attributes := db.Attributes{labels[0]: {}}
	for _, label := range labels {
		attributes[labels[0]][label] = label
	}
	nodes, _ := readGEXF(t, writeGraph(t, dates, []db.Plex{{Members: labels}}, nil, attributes))
	equal(t, len(nodes), len(labels))
	for i, label := range labels {
		if Plain(label) == label && !strings.Contains(label, "\uffff") {
			equal(t, nodes[i].Label, label)
		}
	}
}

// BenchmarkGraphsWithAHub writes triangles that share a vertex. Four times the triangles should take four times as long.
func BenchmarkGraphsWithAHub(b *testing.B) {
	for _, triangles := range []int64{12_500, 50_000} {
		var plexes []db.Plex
		var contacts []db.Contact
		for i := range triangles {
			u, v, tick := fmt.Sprint("u", i), fmt.Sprint("v", i), 9*i
			plexes = append(plexes, db.Plex{Start: tick, End: tick, Members: []string{"hub", u, v}})
			contacts = append(contacts, db.Contact{Time: tick, U: "hub", V: u}, db.Contact{Time: tick, U: "hub", V: v}, db.Contact{Time: tick, U: u, V: v})
		}
		b.Run(fmt.Sprint("gexf/", triangles), func(b *testing.B) {
			for b.Loop() {
				writeGraph(b, milliseconds, plexes, contacts, nil)
			}
		})
		b.Run(fmt.Sprint("hif/", triangles), func(b *testing.B) {
			for b.Loop() {
				must(b, Hypergraph{Clock: milliseconds, Edges: AsCores(Each(plexes))}.WriteHIF(io.Discard, b.TempDir()))
			}
		})
	}
}
