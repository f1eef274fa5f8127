package dataset

import (
	"bufio"
	"compress/gzip"
	"iter"
	"os"
	"strings"
	"testing"
)

const secondsPerDay = 24 * 60 * 60

// A Contact is a row as the file has it: it may be a repeat or a self-loop.
type Contact struct {
	Time int64
	U, V string
}

// Names returns the names of all data sets.
func Names(tb testing.TB) (names []string) {
	tb.Helper()
	files, err := os.ReadDir(Path(tb, "contacts"))
	if err != nil {
		tb.Fatal(err)
	}
	for _, file := range files {
		name, _, _ := strings.Cut(file.Name(), ".")
		names = append(names, name)
	}
	return names
}

// Contacts streams a data set, anew each time it is ranged over. A bad file fails tb,
// so range over it in the test's own goroutine.
func Contacts(tb testing.TB, name string) iter.Seq[Contact] {
	tb.Helper()
	// A row is "time u v", or in a file of spells "first last u v", which stands for a contact on each day between.
	file, timeColumns := "contacts/"+name+".txt.gz", 1
	if spells := "contacts/" + name + ".spells.gz"; has(spells) {
		file, timeColumns = spells, 2
	}
	file = Path(tb, file)
	return func(yield func(Contact) bool) {
		for line := range gzipLines(tb, file) {
			fields := strings.Fields(line)
			if len(fields) < timeColumns+2 {
				tb.Fatalf("%s: too few columns in %q", file, line)
			}
			first, last := integer(tb, fields[0]), integer(tb, fields[timeColumns-1])
			for time := first; time <= last; time += secondsPerDay {
				if !yield(Contact{time, fields[timeColumns], fields[timeColumns+1]}) {
					return
				}
			}
		}
	}
}

func gzipLines(tb testing.TB, name string) iter.Seq[string] {
	return func(yield func(string) bool) {
		file, err := os.Open(name)
		if err != nil {
			tb.Fatal(err)
		}
		defer file.Close()
		text, err := gzip.NewReader(file)
		if err != nil {
			tb.Fatalf("%s: %v", name, err)
		}
		lines := bufio.NewScanner(text)
		for lines.Scan() {
			if !yield(lines.Text()) {
				return
			}
		}
		if err := lines.Err(); err != nil {
			tb.Fatalf("%s: %v", name, err)
		}
	}
}
