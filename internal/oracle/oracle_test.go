package oracle

import (
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
)

// figure1 is the example of the paper's Figure 1.
var figure1 = []Contact{
	{1, 0, "b", "c"}, {2, 0, "a", "b"}, {4, 0, "a", "c"}, {5, 0, "b", "c"},
	{6, 0, "a", "b"}, {6, 0, "a", "c"}, {6, 0, "b", "c"},
}

func plex(start, end int64, members string) Plex {
	return Plex{start, end, strings.Split(members, "")}
}

func TestPlexes(t *testing.T) {
	tests := []struct {
		name       string
		contacts   []Contact
		delta      int64
		k, minSize int
		pad        bool
		want       []Plex
	}{
		{"figure 1", figure1, 1, 2, 3, false, []Plex{plex(1, 2, "abc"), plex(4, 6, "abc")}},
		{"trivial sets", figure1, 1, 2, 1, false, []Plex{
			plex(1, 2, "abc"), plex(1, 6, "ab"), plex(1, 6, "ac"), plex(1, 6, "bc"), plex(4, 6, "abc"),
		}},
		{"cliques", figure1, 1, 1, 2, false, []Plex{
			plex(1, 2, "bc"), plex(1, 3, "ab"), plex(3, 6, "ac"), plex(4, 6, "bc"), plex(5, 6, "abc"),
		}},
		{"padding", figure1, 1, 1, 3, true, []Plex{plex(5, 7, "abc")}},
		{"delta above the lifetime", figure1, 100, 1, 1, false, []Plex{plex(1, 6, "abc")}},
		{"fewer than k vertices", figure1, 0, 4, 1, false, []Plex{plex(1, 6, "abc")}},
		{"duration and self-loop", []Contact{{-2, 3, "b", "a"}, {9, 0, "c", "c"}}, 0, 1, 1, false, []Plex{plex(-2, 1, "ab")}},
		{"no contacts", nil, 1, 1, 1, false, nil},
	}
	for _, test := range tests {
		if got := Plexes(test.contacts, test.delta, test.k, test.minSize, test.pad); !reflect.DeepEqual(got, test.want) {
			t.Errorf("%s: got %v, want %v", test.name, got, test.want)
		}
	}
}

func TestRandomGraphsHavePlexesOfEverySize(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	sizes := map[int]int{}
	for range 500 {
		for _, p := range Plexes(Random(r), 1, 2, 1, false) {
			sizes[len(p.Members)]++
		}
	}
	for size := 2; size <= 8; size++ {
		if sizes[size] == 0 {
			t.Errorf("no plex of %d vertices", size)
		}
	}
}
