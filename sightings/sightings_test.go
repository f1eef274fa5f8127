package sightings

import (
	"errors"
	"fmt"
	"maps"
	"reflect"
	"testing"

	"github.com/tplexdb/tplex/internal/pairing"
	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/store"
	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/internal/wire"
)

// A memory holds blobs, and counts the bytes that are read and written.
type memory struct {
	blobs map[store.ID][]byte
	last  store.ID
	moved int
}

func (m *memory) Get(id store.ID) ([]byte, error) {
	data, ok := m.blobs[id]
	if !ok {
		return nil, store.Damaged("blob %d is missing", id)
	}
	m.moved += len(data)
	return data, nil
}

func (m *memory) Put(data []byte) store.ID {
	m.last++
	m.blobs[m.last] = data
	m.moved += len(data)
	return m.last
}

func (m *memory) Free(store.ID) {}
func (m *memory) Err() error    { return nil }

var plane = pairing.Space{Distance: 3}

func limitsFor(t *testing.T, blockSightings int) resources.Limits {
	return resources.Limits{Memory: 64 << 20, TempDir: t.TempDir(), Sizes: resources.Sizes{BlockSightings: blockSightings, PageItems: 8}}
}

func ingest(t *testing.T, m *memory, root Root, limits resources.Limits, all []sighting) (next Root, contacts int, err error) {
	in := NewIngest(t.Context(), m, root, limits)
	defer in.Close()
	for _, s := range all {
		if err := in.Add(s); err != nil {
			t.Fatal(err)
		}
	}
	next, err = in.Finish(pairing.Rules{Space: plane, MaxCrowd: 100}, func(pairing.Contact) error {
		contacts++
		return nil
	}, func(float64) {})
	return next, contacts, err
}

// history has a vertex at each of some places or positions, at each of some ticks.
func history(name string, positions bool, spots, ticks temporal.Interval) (all []sighting) {
	for tick := ticks.From; tick <= ticks.To; tick++ {
		for spot := spots.From; spot <= spots.To; spot++ {
			s := sighting{Interval: temporal.Interval{From: tick, To: tick}, Vertex: fmt.Sprint(name, spot), Place: fmt.Sprint("p", spot)}
			if positions {
				s.Place, s.X, s.Y = "", float64(spot%8*10), float64(spot/8*10)
			}
			all = append(all, s)
		}
	}
	return all
}

func from(first, last int64) temporal.Interval { return temporal.Interval{From: first, To: last} }

func TestAnAppendReadsAndWritesLittleOfTheHistory(t *testing.T) {
	for _, positions := range []bool{false, true} {
		m, limits := &memory{blobs: map[store.ID][]byte{}}, limitsFor(t, 512)
		root, _, err := ingest(t, m, Root{}, limits, history("v", positions, from(0, 63), from(0, 1023)))
		if err != nil {
			t.Fatal(err)
		}
		stored := m.moved
		for _, c := range []struct {
			name     string
			added    []sighting
			contacts int
		}{
			{"the next tick", history("v", positions, from(0, 63), from(1024, 1024)), 0},
			{"the first tick and the last", append(history("w", positions, from(9, 9), from(0, 0)), history("w", positions, from(9, 9), from(1023, 1023))...), 2},
			{"one more at one spot, all the time", history("w", positions, from(20, 20), from(0, 1023)), 1024},
			{"a spot of its own, all the time", history("w", positions, from(99, 99), from(0, 1023)), 0},
		} {
			m.moved = 0
			_, contacts, err := ingest(t, m, root, limits, c.added)
			if err != nil || contacts != c.contacts || m.moved > stored/8 {
				t.Errorf("%s, positions %v: %d contacts and %v, and it moved %d of %d bytes", c.name, positions, contacts, err, m.moved, stored)
			}
		}
	}
}

// A blob that is replaced by another has a good checksum, and may decode.
func TestCheckFindsEveryBlobThatIsReplaced(t *testing.T) {
	whole, limits := &memory{blobs: map[store.ID][]byte{}}, limitsFor(t, 16)
	all := append(history("v", true, from(0, 19), from(0, 1)), history("v", false, from(5, 29), from(0, 1))...)
	root, _, err := ingest(t, whole, Root{}, limits, all)
	if err := errors.Join(err, Check(t.Context(), whole, root)); err != nil {
		t.Fatal(err)
	}
	for id := range whole.blobs {
		for other, data := range whole.blobs {
			if other == id {
				continue
			}
			m := &memory{blobs: maps.Clone(whole.blobs), last: whole.last}
			m.blobs[id] = data
			if err := Check(t.Context(), m, root); !errors.Is(err, store.ErrDamaged) {
				t.Errorf("with blob %d in place of %d: %v", other, id, err)
			}
			_, _, ingestErr := ingest(t, m, root, limits, all)
			_, _, deleteErr := Delete(t.Context(), m, root, Deletion{Before: 9}, limits)
			for _, err := range []error{ingestErr, deleteErr} {
				if err != nil && !errors.Is(err, store.ErrDamaged) {
					t.Errorf("a change with blob %d in place of %d: %v", other, id, err)
				}
			}
		}
	}
}

func TestCheckFindsARosterThatMiscounts(t *testing.T) {
	m := &memory{blobs: map[store.ID][]byte{}}
	root, _, err := ingest(t, m, Root{}, limitsFor(t, 16), history("v", false, from(0, 0), from(0, 1)))
	if err != nil {
		t.Fatal(err)
	}
	page := m.Put(encodeItems([]item{{"v0", 3}}))
	root.Roster = m.Put(encodeItems([]item{{"v0", int64(page)}}))
	if err := Check(t.Context(), m, root); !errors.Is(err, errRoster) {
		t.Errorf("got %v", err)
	}
}

// fuzzDecoder checks that whatever a decoder accepts can be encoded and decoded to the same value.
func fuzzDecoder[T any](f *testing.F, encode func(T) []byte, decode func(*wire.Reader) T, examples ...T) {
	for _, example := range examples {
		if got := decode(wire.NewReader(encode(example))); !reflect.DeepEqual(got, example) {
			f.Fatalf("%v came back as %v", example, got)
		}
		f.Add(encode(example))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		r := wire.NewReader(data)
		value := decode(r)
		if r.Done() && !reflect.DeepEqual(decode(wire.NewReader(encode(value))), value) {
			t.Errorf("%v did not come back", value)
		}
	})
}

var (
	atPlaces    = block{{Interval: from(-3, 4), Vertex: "a", Place: "p", Old: true}, {Interval: from(-9, -9), Vertex: "a", Place: "q", Old: true}}
	atPositions = block{{Interval: from(1, 1), Vertex: "a", X: -0.5, Old: true}, {Interval: from(1, 7), Vertex: "b", Y: 1e9, Old: true}}
)

func FuzzBlock(f *testing.F) {
	fuzzDecoder(f, block.encode, func(r *wire.Reader) block { return decodeBlock(r, plane) }, atPlaces, atPositions)
}

func FuzzDirectory(f *testing.F) {
	fuzzDecoder(f, directory.encode, decodeDirectory, directory{{7, atPlaces.describe(plane)}, {3, atPositions.describe(plane)}})
}

func FuzzRoster(f *testing.F) { fuzzDecoder(f, encodeItems, decodeItems, []item{{"a", 1}, {"b", 300}}) }
