package index

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/tplexdb/tplex/internal/store"
	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/internal/wire"
)

// fuzzDecoder checks that whatever a decoder accepts can be encoded and decoded to the same value.
func fuzzDecoder[T any](f *testing.F, example T, encode func(T) []byte, decode func(*wire.Reader) T) {
	if got := decode(wire.NewReader(encode(example))); !reflect.DeepEqual(got, example) {
		f.Fatalf("%v came back as %v", example, got)
	}
	f.Add(encode(example))
	f.Fuzz(func(t *testing.T, data []byte) {
		r := wire.NewReader(data)
		value := decode(r)
		if !r.Done() {
			return
		}
		if again := decode(wire.NewReader(encode(value))); !reflect.DeepEqual(again, value) {
			t.Errorf("%v came back as %v", value, again)
		}
	})
}

func FuzzSegment(f *testing.F) {
	var b builder
	for t := int64(-20); t < 20; t += 2 {
		b.add(spell{Interval: interval{From: t, To: t + t&4}, Pair: temporal.PairOf(vertex(t&6), 7)})
	}
	b.add(spell{Interval: interval{From: 30, To: 30}, Pair: temporal.PairOf[vertex](0, 1)})
	example, _ := b.segment()
	fuzzDecoder(f, example, func(s *segment) []byte {
		if e := s.describe(); e.spells < 1000 && e.spells != len(s.spells()) {
			panic("the summary disagrees with the spells")
		}
		return s.encode(2)
	}, func(r *wire.Reader) *segment { return decodeSegment(r, 8) })
}

func TestLongListsOfRunsComeBackTheSame(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 30 {
		longest := uint32(1) << r.IntN(9) // every kind of container, and more than one
		var want, got []numberRun
		next := r.Uint32N(100)
		for range 1 + r.IntN(8000) {
			want = append(want, numberRun{next, next + r.Uint32N(longest)})
			next = want[len(want)-1].last + 2 + r.Uint32N(longest)
		}
		ok := wire.DecodeBitmap(wire.EncodeBitmap(bitmapOf(want)), uint64(next), func(first, last uint32) {
			got = append(got, numberRun{first, last})
		})
		if !ok || !slices.Equal(got, want) {
			t.Fatalf("%d runs came back as %d, %t", len(want), len(got), ok)
		}
	}
}

func FuzzDirectory(f *testing.F) {
	example := directoryOf([]entry{
		{summary: summary{interval{From: -5, To: 9}, 2, 3, 4, 5}, id: 1, number: 4},
		{summary: summary{interval{From: 12, To: 14}, 1, 2, 1, 1}, id: 7},
		{summary: summary{interval{From: 11, To: 12}, 1, 2, 1, 1}, id: 8, number: 1, lowest: temporal.PairOf[vertex](3, 4)},
	})
	fuzzDecoder(f, example, directory.encode, decodeDirectory)
}

func FuzzPresenceDirectory(f *testing.F) {
	fuzzDecoder(f, presenceDirectory{3, []store.ID{5, 0, 300}}, presenceDirectory.encode, decodePresenceDirectory)
}

func FuzzPresencePage(f *testing.F) {
	fuzzDecoder(f, presencePage{{1, 4}, {}, {2, 0, 5, 9}}, presencePage.encode, func(r *wire.Reader) presencePage {
		page := decodePresencePage(r, 3)
		for at := range page {
			_, _ = page.appendSegments(nil, at, 100) // it may fail, but must not panic
		}
		return page
	})
}

func FuzzPairCounts(f *testing.F) {
	fuzzDecoder(f, []pairCount{{temporal.PairOf[vertex](0, 1), 2}, {temporal.PairOf[vertex](0, 9), 1}, {temporal.PairOf[vertex](3, 4), 300}}, encodePairItems, decodePairItems[int64])
}

func FuzzLabelDirectory(f *testing.F) {
	example := labelDirectory{pageSize: 2, numbers: 3, living: 2}
	example.names, example.order = append(example.names, 4, 5), append(example.order, orderPage{6, 1}, orderPage{7, 2})
	fuzzDecoder(f, example, labelDirectory.encode, decodeLabelDirectory)
}

func FuzzNames(f *testing.F) {
	encode := func(page namePage) []byte {
		var b wire.Buffer
		for i := range 3 {
			b.Text(page.at(i))
		}
		return b
	}
	fuzzDecoder(f, namePage{"Zoë007", []uint32{0, 4, 4, 7}}, encode, func(r *wire.Reader) namePage { return decodeNames(r, 3) })
}

func FuzzOrder(f *testing.F) {
	fuzzDecoder(f, []vertex{2, 0, 200}, encodeOrder, func(r *wire.Reader) []vertex { return decodeOrder(r, 3, 201) })
}

func FuzzAttributes(f *testing.F) {
	fuzzDecoder(f, Attributes{"class": {"a": "3B", "b": "1A"}}, Attributes.encode, decodeAttributes)
}
