package input

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/tplexdb/tplex/input/internal/text"
)

// Rows that change how later ones are read, or that only the rows around them make sense of. Each gets a time.
var oddRows = []string{
	"%s.5,finer,tick", "%s.125,finer,still", "# a comment at %s", "", "%s,self,self", "%s,,empty", "%s,too,many,cells", "soon%s,a,b",
	"%s,\"open,quote", "%s,\"two\nlines\",b", "%s,\"" + strings.Repeat("long\n", 700) + "\",b", "time,u,v", "%s,caf\xe9,b", "%s,a,b\r",
	"%s,7,8", "%s,7.0,NA", "%s,A rather long name 3,b",
}

func textWithOddRows(r *rand.Rand, spell func(int) string) string {
	var content strings.Builder
	content.WriteString("time,u,v\n" + spell(0) + ",é,b\n")
	oddEvery := 1 << (8 + r.IntN(9))
	for i := 0; content.Len() < 5*text.BlockSize; i++ {
		nearBorder := content.Len() > text.BlockSize && content.Len()%text.BlockSize > text.BlockSize-20
		if i > 5000 && r.IntN(oddEvery) == 0 || nearBorder {
			content.WriteString(strings.Replace(oddRows[r.IntN(len(oddRows))], "%s", spell(i), 1) + "\n")
		}
		fmt.Fprintf(&content, "%s,a rather long name %d,\"a rather long name %d\"\n", spell(i), r.IntN(30), r.IntN(30))
	}
	return content.String()
}

func TestAnyNumberOfWorkersReadTheSame(t *testing.T) {
	autumn := time.Date(2025, 10, 25, 18, 0, 0, 0, time.UTC) // the clocks go back that night
	spellings := []func(int) string{
		func(i int) string { return fmt.Sprint(i) },
		func(i int) string { return autumn.Add(time.Duration(2*i) * time.Second).Format(time.DateTime) },
	}
	r := rand.New(rand.NewPCG(1, 1))
	for round := range rounds(12) {
		content := textWithOddRows(r, spellings[round%2])
		o := Options{SkipBadRows: round%6 < 5, Timezone: "Europe/Berlin"}
		if round%4 == 3 {
			o.Resolution = time.Minute
		}
		read := func(workers int) (got result, said string) {
			o.Workers = workers
			var badRows bytes.Buffer
			if o.SkipBadRows {
				o.BadRows = &badRows
			}
			got, err := readText(t, content, o)
			if err != nil {
				return result{}, err.Error()
			}
			return got, badRows.String()
		}
		want, wantSaid := read(1)
		got, said := read(2 + r.IntN(4))
		if said != wantSaid || !reflect.DeepEqual(got.Report, want.Report) || !reflect.DeepEqual(got.contacts, want.contacts) {
			t.Fatalf("round %d: %d contacts, %+v and %.300q\nwant %d, %+v and %.300q",
				round, len(got.contacts), got.Report, said, len(want.contacts), want.Report, wantSaid)
		}
		if o.SkipBadRows && len(got.contacts) < 10_000 {
			t.Fatalf("round %d read %d contacts: %s", round, len(got.contacts), said)
		}
	}
}
