package output

import (
	"fmt"
	"io"
	"iter"
	"maps"
	"slices"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/wire"
)

// A Hypergraph has an edge for each plex of a search, and a node for each of their members.
type Hypergraph struct {
	Clock      Clock
	Params     db.Params
	Attributes db.Attributes
	Plexes     iter.Seq2[db.Plex, error]
}

// WriteHIF writes the hypergraph in the Hypergraph Interchange Format. That lists edges apart
// from their incidences, and the plexes come only once, so the edges wait in a file under tempDir.
func (h Hypergraph) WriteHIF(to io.Writer, tempDir string) error {
	waiting := &spool{records: spill.NewRecordFile(tempDir)}
	defer waiting.records.Close()
	w := hifWriter{Hypergraph: h, document: buffer{w: to}, edges: buffer{w: waiting}, nodes: map[string]string{}}

	w.header()
	w.document.add(`"incidences":[`)
	for p, err := range h.Plexes {
		if err != nil {
			return err
		}
		if err := w.plex(p); err != nil {
			return err
		}
	}
	w.document.add("\n],\n\"edges\":[")
	if err := waiting.copyTo(&w.document); err != nil {
		return err
	}
	w.document.out = append(w.document.out, w.edges.out...)
	w.document.add("\n],\n\"nodes\":[")
	if err := w.listNodes(); err != nil {
		return err
	}
	w.document.add("\n]}\n")
	return w.document.flush()
}

type hifWriter struct {
	Hypergraph
	document, edges buffer
	nodes           map[string]string // the label of each member so far, and that label as JSON
	plexes          int               // so far
}

func (w *hifWriter) header() {
	w.document.out = fmt.Appendf(w.document.out,
		`{"network-type":"undirected",`+"\n"+`"metadata":{"creator":"tplex","delta":%s,"k":%d,"pad":%t,"unit":%s},`+"\n",
		w.Clock.AppendDuration(nil, w.Params.Delta), w.Params.K, w.Params.Pad, asciiJSON(w.Clock.Unit.String()))
}

// beforeItem returns what precedes an item of an array, given how many came before it.
func beforeItem(earlier int) string {
	if earlier == 0 {
		return "\n"
	}
	return ",\n"
}

func (w *hifWriter) plex(p db.Plex) error {
	opening := `{"edge":"` + p.ID() + `",`
	for i, member := range p.Members {
		if w.nodes[member] == "" {
			w.nodes[member] = asciiJSON(member)
		}
		w.document.add(beforeItem(w.plexes+i), opening, `"node":`, w.nodes[member], "}")
	}
	w.edges.add(beforeItem(w.plexes), opening, `"attrs":{"start":`)
	w.edges.out = w.Clock.AppendJSONTime(w.edges.out, p.Start)
	w.edges.add(`,"end":`)
	w.edges.out = w.Clock.AppendJSONTime(w.edges.out, p.End)
	w.edges.add("}}")
	w.plexes++
	if err := w.edges.flushIfFull(); err != nil {
		return err
	}
	return w.document.flushIfFull()
}

func (w *hifWriter) listNodes() error {
	names := slices.Sorted(maps.Keys(w.Attributes))
	for i, label := range slices.Sorted(maps.Keys(w.nodes)) {
		w.document.add(beforeItem(i), `{"node":`, w.nodes[label], `,"attrs":{`)
		comma := ""
		for _, name := range names {
			if value := w.Attributes[name][label]; value != "" {
				w.document.add(comma, asciiJSON(name), ":", asciiJSON(value))
				comma = ","
			}
		}
		w.document.add("}}")
		if err := w.document.flushIfFull(); err != nil {
			return err
		}
	}
	return nil
}

// asciiJSON returns a JSON string that any encoding reads alike. The libraries that read HIF
// open it in the system's own, which on Windows is not UTF-8.
func asciiJSON(value string) string {
	var text []byte
	for _, unit := range utf16.Encode([]rune(string(appendJSONString(nil, value)))) {
		if unit < utf8.RuneSelf {
			text = append(text, byte(unit))
		} else {
			text = appendEscape(text, rune(unit))
		}
	}
	return string(text)
}

// A spool keeps on disk what is written to it.
type spool struct {
	records   *spill.RecordFile
	locations []spill.Location
}

func (s *spool) Write(text []byte) (int, error) {
	var location spill.Location
	if err := s.records.Put(&location, func(b *wire.Buffer) { b.Bytes(text) }); err != nil {
		return 0, err
	}
	s.locations = append(s.locations, location)
	return len(text), nil
}

func (s *spool) copyTo(b *buffer) error {
	for _, location := range s.locations {
		if err := s.records.Get(location, func(r *wire.Reader) { b.out = append(b.out, r.Bytes()...) }); err != nil {
			return err
		}
		if err := b.flush(); err != nil {
			return err
		}
	}
	return nil
}
