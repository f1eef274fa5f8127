package input

import (
	"encoding/csv"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/tplexdb/tplex/db"
)

func couldBeSplit(labels ...string) bool {
	return must(CouldBeSplit(func(yield func(string, error) bool) {
		for i := 0; i < len(labels) && yield(labels[i], nil); {
			i++
		}
	}))
}

func TestNamesCannotBeSplit(t *testing.T) {
	if couldBeSplit("Smith, Ann", "Smith, Bo, Jr.", "Ann Smith", "(unknown)", "Cy <cy@x.example>", "R and D", "a/b", "a", "b") {
		t.Error("they could")
	}
}

func TestLabelsThatCannotBeSplitAreReadWhole(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	pick := func(choices ...string) string { return choices[r.IntN(len(choices))] }
	randomLabel := func() string {
		word := func() string {
			return pick("a", "b", "c", "Ann", "Smith", "a@x.org", "Bo <b@x.org>", "'a'", `"b"`, "7")
		}
		label := word()
		for range r.IntN(3) {
			label += pick(";", "|", "\n", " and ", ",", ", ", " ", "/") + word()
		}
		opening, closing, _ := strings.Cut(pick("", "", "", "", "[ ]", "( )", "{ }", "c( )"), " ")
		return opening + label + closing
	}
	tried := 0
	for range rounds(1000) {
		labels := []string{"z", randomLabel(), randomLabel(), randomLabel()}
		if couldBeSplit(labels...) {
			continue
		}
		tried++
		want := result{clock: db.Clock{Unit: 1e9, Tick: 1e9}}
		rows := [][]string{{"time", "u", "v"}}
		for i, v := range labels[1:] {
			if u := pick("z", "z", labels[i]); u != v {
				rows = append(rows, []string{strconv.Itoa(i), u, v})
				want.contacts = append(want.contacts, db.Contact{Time: int64(i), U: u, V: v})
			}
		}
		var file strings.Builder
		if err := csv.NewWriter(&file).WriteAll(rows); err != nil {
			t.Fatal(err)
		}
		if got, err := readText(t, file.String(), Options{}); err != nil || got.String() != want.String() {
			t.Fatalf("got %q, %v; want %q", got, err, want)
		}
	}
	if tried < 100 {
		t.Errorf("only %d sets of labels could not be split", tried)
	}
}
