package output

import (
	"bytes"
	"encoding/json"
	"errors"
	"slices"
	"testing"
	"unicode"

	"github.com/tplexdb/tplex/db"
)

// A hifDocument has only keys that the format allows, each with a type that it allows.
type hifDocument struct {
	NetworkType string `json:"network-type"`
	Metadata    map[string]any
	Incidences  []struct{ Edge, Node string }
	Edges       []struct {
		Edge  string
		Attrs map[string]any
	}
	Nodes []struct {
		Node  string
		Attrs map[string]string
	}
}

// readHIF checks the rules of the format: no other keys at any level, a list of incidences
// even if it is empty, and an id wherever an edge or a node is named.
func readHIF(t *testing.T, h Hypergraph) (document hifDocument) {
	t.Helper()
	var out bytes.Buffer
	must(t, h.WriteHIF(&out, t.TempDir()))
	equal(t, bytes.IndexFunc(out.Bytes(), func(r rune) bool { return r > unicode.MaxASCII }), -1)
	equal(t, json.Valid(out.Bytes()), true)
	decoder := json.NewDecoder(&out)
	decoder.DisallowUnknownFields()
	must(t, decoder.Decode(&document))
	equal(t, document.NetworkType, "undirected")
	equal(t, document.Incidences != nil, true)
	for _, incidence := range document.Incidences {
		equal(t, incidence.Edge != "" && incidence.Node != "", true)
	}
	return document
}

func TestHIFHasEachPlexWithItsTimesAndMembers(t *testing.T) {
	var plexes []db.Plex // enough for the edges to wait on disk
	var labels []string
	for i, g := range nastyGroups() {
		plexes = append(plexes, db.Plex{Start: int64(i - 9), End: int64(2 * i), Members: g.Members})
		labels = append(labels, g.Members...)
	}
	document := readHIF(t, Hypergraph{Clock: milliseconds, Params: db.Params{Delta: 1500, K: 3}, Edges: AsCores(Each(plexes))})
	equal(t, document.Metadata, map[string]any{"creator": "tplex", "delta": 1.5, "k": 3.0, "pad": false, "unit": "1s"})

	members := map[string][]string{}
	for _, incidence := range document.Incidences {
		members[incidence.Edge] = append(members[incidence.Edge], incidence.Node)
	}
	equal(t, len(document.Edges), len(plexes))
	for i, p := range plexes {
		equal(t, document.Edges[i].Edge, p.ID())
		equal(t, document.Edges[i].Attrs, map[string]any{"start": float64(p.Start) / 1000, "end": float64(p.End) / 1000})
		equal(t, members[p.ID()], p.Members)
	}
	var nodes []string
	for _, node := range document.Nodes {
		nodes = append(nodes, node.Node)
	}
	equal(t, nodes, slices.Compact(slices.Sorted(slices.Values(labels))))
}

func TestHIFHasDatesAndTheAttributesOfMembers(t *testing.T) {
	attributes := db.Attributes{"rôle": {"007": `"spy" 🙂`, "stranger": "none"}, "team": {"007": "6"}}
	plexes := []db.Plex{{Start: 0, End: 1500, Members: []string{"007", "7"}}}
	document := readHIF(t, Hypergraph{Clock: dates, Attributes: attributes, Edges: AsCores(Each(plexes))})
	equal(t, document.Edges[0].Attrs, map[string]any{"start": "1970-01-01T00:00:00Z", "end": "1970-01-01T00:00:01.5Z"})
	equal(t, len(document.Nodes), 2)
	equal(t, document.Nodes[0].Attrs, map[string]string{"rôle": `"spy" 🙂`, "team": "6"})
	equal(t, document.Nodes[1].Attrs, map[string]string{})
}

func TestHIFOfNoPlexes(t *testing.T) {
	document := readHIF(t, Hypergraph{Clock: seconds, Edges: AsCores(Each([]db.Plex{}))})
	equal(t, len(document.Incidences)+len(document.Edges)+len(document.Nodes), 0)
}

func TestHIFWritesNothingAfterAnEarlyFailure(t *testing.T) {
	failure := errors.New("failure")
	plexes := func(yield func(db.Plex, error) bool) { yield(db.Plex{}, failure) }
	var out bytes.Buffer
	equal(t, Hypergraph{Clock: seconds, Edges: AsCores(plexes)}.WriteHIF(&out, t.TempDir()), failure)
	equal(t, out.String(), "")
}
