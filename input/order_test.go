package input

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/tplexdb/tplex/input/internal/table"
)

// Each file has more usual rows than a sample holds, and a few rare rows that bear on how it is read.
// Both are templates for rowsOf.
var filesWithRareRows = []struct {
	name, header, usual, rare string
	settledBy                 string // what a message must name; empty if every order must be read without one
}{
	{"names beside addresses", "t,from,to", "{i},N{a} <p{a}@x>,N{b} <p{b}@x>", "{i},p{a}@x,p{b}@x;p{c}@x", ""},
	{"and dates in doubt", "t,from,to", "1/2/2024,N{a} <p{a}@x>,N{b} <p{b}@x>", "13/2/2024,p{a}@x,p{b}@x;p{c}@x", ""},
	{"bare addresses", "t,from,to", "{i},p{a}@x,p{b}@x", "{i},p{a}@x,p{b}@x;p{c}@x", ""},
	{"rare names", "t,from,to", "{i},p{a}@x,p{b}@x", "{i},N <q{a}@x>,p{b}@x\n{i},p{a}@x,p{b}@x;p{c}@x", "--list-separator"},
	{"lists of strangers", "t,from,to", "{i},p{a},p{b}", "{i},p{a},p{b};q{c}", "--list-separator"},
	{"and", "t,from,to", "{i},p{a},p{b}", "{i},p{a},p{b} and p{c}", "--list-separator"},
	{"blanks", "t,from,to", "{i},p{a},p{b}", "{i},p{a},p{b} p{c}", "--list-separator"},
	{"vectors of R", "t\tfrom\tto", "{i}\tp{a}\tp{b}", "{i}\tp{a}\tc(\"p{b}\", \"p{c}\")", "--list-separator"},
	{"the separator in u", "t,from,to", "{i},p{a},p{b}/p{c}", "{i},p{a}/p{b},p{c}", "--list-separator"},
	{"tuples in u", "t\tfrom\tto", "{i}\tp{a}\t({b}, {c})", "{i}\t({a}, {b})\t({b}, {c})", "--list-separator"},
	{"hashtags", "from,to,t", "{p|p|#p}{a},p{b},{i}", "p{a},#p{b},{i}", "quotes"},
	{"hashtags at both ends", "from,to,t", "p{a},p{b},{i}", "#p{a},#p{b},{i}", "quotes"},
	{"day or month", "t,from,to", "1/2/2024,p{a},p{b}", "2/13/2024,p{a},p{b}", ""},
	{"fractions", "t,from,to", "{i},p{a},p{b}", "{i}.25,p{a},p{b}", ""},
	{"thousands or a fraction", "t,from,to", "{i},p{a},p{b}", "\"1,234\",p{a},p{b}\n\"2,5\",p{a},p{b}", "--time-format"},
	{"the same in ends", "start,end,from,to", "1,1,p{a},p{b}", "1,\"1,234\",p{a},p{b}\n1,\"2,5\",p{a},p{b}", "--time-format"},
	{"encodings", "t,from,to", "{i},p{a},p{b}", "{i},caf\xe9,p{b}", ""},
}

// orders returns some rows with the rare ones first, last, at the edge of the sample, and with all shuffled.
func orders(random *rand.Rand, usual, rare []string) [][]string {
	edge := table.SampleRows - 1 - random.IntN(len(rare))
	shuffled := slices.Concat(usual, rare)
	random.Shuffle(len(shuffled), func(i, j int) { shuffled[i], shuffled[j] = shuffled[j], shuffled[i] })
	return [][]string{slices.Concat(rare, usual), slices.Concat(usual, rare), slices.Concat(usual[:edge], rare, usual[edge:]), shuffled}
}

func TestOrderOfRowsChangesNothingInSilence(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 1))
	lines := func(row string, count int) []string { return slices.Collect(strings.Lines(rowsOf("", row, count))) }
	for _, f := range filesWithRareRows {
		var silent []result
		for i, rows := range orders(random, lines(f.usual, table.SampleRows+10), lines(f.rare, 6)) {
			got, err := readText(t, f.header+"\n"+strings.Join(rows, ""), Options{})
			said := fmt.Sprint(err, got.Warnings)
			switch {
			case err == nil && len(got.Warnings) == 0:
				silent = append(silent, got)
			case f.settledBy == "" || !strings.Contains(said, f.settledBy):
				t.Errorf("%s, order %d: it said %s, want %q", f.name, i, said, f.settledBy)
			}
		}
		if len(silent) == 0 {
			t.Errorf("%s: no order was read without a message", f.name)
		}
		for _, got := range silent {
			if got.clock != silent[0].clock || !maps.Equal(got.ticks(), silent[0].ticks()) {
				t.Errorf("%s: one order gave %s with %q, and another %s with %q", f.name, got.counts(), got.Layouts, silent[0].counts(), silent[0].Layouts)
			}
		}
	}
}

func TestAListOfAddressesInALaterFile(t *testing.T) {
	dir := writeFiles(t, "a.csv", "t,from,to\n1,Ann <a@x>,b@x\n", "b.csv", "t,from,to\n2,Ann <a@x>,\"b@x, c@x\"\n")
	if _, err := readAll(t.Context(), Options{}, dir); err == nil || !strings.Contains(err.Error(), "--list-separator ,") {
		t.Errorf("got %v, want an offer of the flag", err)
	}
	if got, err := readAll(t.Context(), Options{ListSeparator: ","}, dir); err != nil || got.pairs() != "a@x-b@x a@x-c@x" || got.Warnings != nil {
		t.Errorf("with the flag: got %s, %q, %v", got.pairs(), got.Warnings, err)
	}
}

func TestTheFlagSplitsALateVector(t *testing.T) {
	content := "t\tu\tv\n" + strings.Repeat("1\ta\tb\n1\tb\tc\n", table.SampleRows/2) + "2\ta\tc(\"c\", \"d\")\n"
	if got, err := readText(t, content, Options{ListSeparator: ","}); err != nil || got.pairs() != "a-b a-c a-d b-c" || got.Warnings != nil {
		t.Errorf("got %s, %q, %v", got.pairs(), got.Warnings, err)
	}
}

func TestAColumnThatIsFilledLate(t *testing.T) {
	rows := strings.Repeat("2024-05-06,,a,b\n2024-05-06,,b,c\n", table.SampleRows/2) + "2024-05-06,9:10,a,c\n"
	for _, c := range []struct {
		column, columns string
		warns           bool
	}{{"clock", "", true}, {"cc", "", true}, {"notes", "", false}, {"clock", "time=date,u=from,v=to", false}} {
		got, err := readText(t, "date,"+c.column+",from,to\n"+rows, Options{Columns: c.columns})
		if said := fmt.Sprint(got.Warnings); err != nil || strings.Contains(said, `"`+c.column+`" is empty in the first rows`) != c.warns {
			t.Errorf("%+v: got %s, %v", c, said, err)
		}
	}
}
