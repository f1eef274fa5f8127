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

// A Hypergraph has an edge for each plex or gathering of a search, and a node for each of their people.
type Hypergraph struct {
	Clock      Clock
	Params     db.Params
	Attributes db.Attributes
	Edges      iter.Seq2[db.Gathering, error]
}

// WriteHIF writes the hypergraph in the Hypergraph Interchange Format. That lists edges apart
// from their incidences, and they come only once, so the edges wait in a file under tempDir.
func (h Hypergraph) WriteHIF(to io.Writer, tempDir string) error {
	waiting := &spool{records: spill.NewRecordFile(tempDir)}
	defer waiting.records.Close()
	w := hifWriter{Hypergraph: h, document: buffer{w: to}, edges: buffer{w: waiting}, nodes: map[string]string{}}

	w.header()
	w.document.add(`"incidences":[`)
	for g, err := range h.Edges {
		if err != nil {
			return err
		}
		if err := w.edge(g); err != nil {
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
	nodes           map[string]string // the label of each person so far, and that label as JSON
	written         int               // edges so far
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

func (w *hifWriter) edge(g db.Gathering) error {
	opening := `{"edge":"` + g.ID() + `",`
	for i, label := range slices.Concat(g.Members, g.Visitors) {
		if w.nodes[label] == "" {
			w.nodes[label] = asciiJSON(label)
		}
		w.document.add(beforeItem(w.written+i), opening, `"node":`, w.nodes[label])
		w.stays(g.StaysOf(label))
		w.document.add("}")
	}
	w.edges.add(beforeItem(w.written), opening, `"attrs":{`)
	w.times(&w.edges, "start", g.Start, "end", g.End)
	if g.Observed != nil {
		w.edges.add(",")
		w.times(&w.edges, "first_contact", g.Observed.Start, "last_contact", g.Observed.End)
	}
	w.edges.add("}}")
	w.written++
	if err := w.edges.flushIfFull(); err != nil {
		return err
	}
	return w.document.flushIfFull()
}

// stays writes those of one person as the attributes of an incidence. The member of a mere plex has none.
func (w *hifWriter) stays(stays []db.Stay) {
	if len(stays) == 0 {
		return
	}
	w.document.add(`,"attrs":{"role":"`, stays[0].Role(), `","stays":[`)
	comma := ""
	for _, stay := range stays {
		w.document.add(comma, "{")
		w.times(&w.document, "start", stay.Start, "end", stay.End)
		w.document.add("}")
		comma = ","
	}
	w.document.add("]}")
}

// times writes two fields of an object.
func (w *hifWriter) times(b *buffer, firstName string, first int64, lastName string, last int64) {
	b.add(`"`, firstName, `":`)
	b.out = w.Clock.AppendJSONTime(b.out, first)
	b.add(`,"`, lastName, `":`)
	b.out = w.Clock.AppendJSONTime(b.out, last)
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
