package dataset

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"os"
	"testing"
)

// A Case is a search on a data set and, where the table has it, the answer.
type Case struct {
	Data       string
	Delta      int64
	K, MinSize int
	Pad        bool

	Plexes  int    // how many there are, the trivial ones included
	Largest int    // the size of the largest, or 0 if unknown
	SHA256  string // as Digest.Sum gives it, or empty if unknown
	Source  string // "paper" if the paper prints the number of plexes
	Calls   int64  // the paper's recursive calls without pivoting, or 0 if unknown
}

// Name names the case as a subtest.
func (c Case) Name() string {
	return fmt.Sprintf("%s/delta=%d,k=%d,min=%d,pad=%t", c.Data, c.Delta, c.K, c.MinSize, c.Pad)
}

// Expected returns the cases whose answers are known, grouped by data set.
func Expected(tb testing.TB) []Case {
	tb.Helper()
	return readCases(tb, "expected.tsv")
}

// Speed returns the heavy cases, without answers.
func Speed(tb testing.TB) []Case {
	tb.Helper()
	return readCases(tb, "speed.tsv")
}

// Hard returns cases with high minimum sizes or a large Δ, most of them static.
func Hard(tb testing.TB) []Case {
	tb.Helper()
	if !has("hard.tsv") { // the benchmarks of Speed are not skipped for lack of these
		return nil
	}
	return readCases(tb, "hard.tsv")
}

func readCases(tb testing.TB, table string) []Case {
	tb.Helper()
	file, err := os.Open(Path(tb, table))
	if err != nil {
		tb.Fatal(err)
	}
	defer file.Close()
	reader := csv.NewReader(file)
	reader.Comma = '\t'
	rows, err := reader.ReadAll()
	if err != nil || len(rows) < 2 {
		tb.Fatalf("no cases in %s: %v", table, err)
	}

	var cases []Case
	for _, row := range rows[1:] {
		cell := map[string]string{}
		for i, column := range rows[0] {
			cell[column] = row[i]
		}
		number := func(column string) int64 { return integer(tb, cmp.Or(cell[column], "0")) }
		cases = append(cases, Case{
			Data:    cell["data"],
			Delta:   number("delta"),
			K:       int(number("k")),
			MinSize: int(number("min_size")),
			Pad:     number("pad") != 0,
			Plexes:  int(number("plexes")),
			Largest: int(number("largest")),
			SHA256:  cell["sha256"],
			Source:  cell["source"],
			Calls:   number("calls"),
		})
	}
	return cases
}
