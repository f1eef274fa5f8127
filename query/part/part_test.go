package part

import (
	"bytes"
	"encoding/binary"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"github.com/cespare/xxhash/v2"

	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/temporal"
)

var (
	exampleHeader = Header{Whole{Rules: 1, Contacts: 7, Parts: 3, Delta: 5, K: 2, Pad: true, MinSize: 3, MinDuration: 6}, 2}
	exampleBounds = Bounds{Frames: temporal.Interval{From: -3, To: 9}, Vertices: 300}
	examples      = []plex{plexOf(-3, 4, 0, 5, 299), plexOf(-3, 4, 0, 6, 7), plexOf(2, 2, 0, 6, 7, 8)}
)

func plexOf(from, to int64, members ...temporal.Rank) plex {
	return plex{Interval: temporal.Interval{From: from, To: to}, Members: members}
}

func encode(tb testing.TB, plexes ...plex) []byte {
	var file bytes.Buffer
	w := NewWriter(&file, exampleHeader)
	for _, p := range plexes {
		if err := w.Add(p); err != nil {
			tb.Fatal(err)
		}
	}
	if err := w.Finish(); err != nil {
		tb.Fatal(err)
	}
	return file.Bytes()
}

func sealed(body []byte) []byte {
	return binary.LittleEndian.AppendUint64(slices.Clone(body), xxhash.Sum64(body))
}

func decode(t *testing.T, data []byte) (h Header, plexes []plex, err error) {
	path := filepath.Join(t.TempDir(), "part")
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	f, err := Verify(t.Context(), path)
	if err != nil {
		return h, nil, err
	}
	err = Merge(t.Context(), []*File{f}, exampleBounds, resources.Limits{Memory: 1 << 20}, func(p *plex, _ int) error {
		plexes = append(plexes, plex{Interval: p.Interval, Members: slices.Clone(p.Members)})
		return nil
	})
	return f.Header, plexes, err
}

func TestAFileIsAsTheFormatSays(t *testing.T) {
	want := sealed(slices.Concat(
		[]byte("tplex part\x00"),
		[]byte{10, 1, 1, 7, 2, 3, 10, 2, 1, 3, 12},
		[]byte{24},
		[]byte{5, 7, 0, 2, 6, 0, 0, 4, 0, 0x25, 1},
		[]byte{0, 7, 1, 1, 2, 5, 0},
		[]byte{10, 0, 3, 1, 1, 0},
		[]byte{0, 3, 0, 0, 0, 0, 0, 0, 0},
	))
	if got := encode(t, examples...); !bytes.Equal(got, want) {
		t.Errorf("wrote %v, want %v", got, want)
	}
	h, plexes, err := decode(t, want)
	if err != nil || h != exampleHeader || !reflect.DeepEqual(plexes, examples) {
		t.Errorf("read %v, %v, %v", h, plexes, err)
	}
}

func TestEveryChangedOrLostByteIsNoticed(t *testing.T) {
	whole := encode(t, examples...)
	for i := range whole {
		changed := slices.Clone(whole)
		changed[i] ^= 4
		for _, data := range [][]byte{changed, whole[:i]} {
			if _, plexes, err := decode(t, data); plexes != nil || !errors.Is(err, ErrDamaged) && !errors.Is(err, ErrNotPart) {
				t.Errorf("%v: got %v and %v", data, plexes, err)
			}
		}
	}
}

func TestARightChecksumDoesNotExcuseWrongContent(t *testing.T) {
	for name, plexes := range map[string][]plex{
		"out of order":    {examples[1], examples[0]},
		"repeated":        {examples[0], examples[0]},
		"unknown vertex":  {plexOf(1, 2, 1, 300)},
		"unknown frame":   {plexOf(1, 10, 1, 2)},
		"falling members": {plexOf(1, 2, 2, 1)},
	} {
		if _, _, err := decode(t, encode(t, plexes...)); !errors.Is(err, ErrDamaged) {
			t.Errorf("%s: got %v", name, err)
		}
	}
	newer := encode(t)
	newer[len(magic)+1]++
	if _, _, err := decode(t, sealed(newer[:len(newer)-wordBytes])); !errors.Is(err, ErrOtherRelease) {
		t.Errorf("a newer version: got %v", err)
	}
}

func FuzzFile(f *testing.F) {
	whole := encode(f, examples...)
	f.Add(whole[len(magic) : len(whole)-wordBytes])
	f.Fuzz(func(t *testing.T, body []byte) {
		_, plexes, err := decode(t, sealed(append([]byte(magic), body...)))
		if err != nil {
			return
		}
		_, again, err := decode(t, encode(t, plexes...))
		if err != nil || !reflect.DeepEqual(again, plexes) || !slices.IsSortedFunc(plexes, temporal.ComparePlexes) {
			t.Errorf("%v came back as %v: %v", plexes, again, err)
		}
	})
}
