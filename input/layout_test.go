package input

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func TestColumns(t *testing.T) {
	const two = "10 a b|20 b c"
	check(t, []example{
		{name: "names", content: "Weight;TARGET;Source;TimeStamp\n5;b;a;10\n6;c;b;20\n", want: two},
		{name: "numbered names", content: "id1,id2,day,ts\na,b,1,10\nb,c,1,20\n", want: two},
		{name: "ids before names", content: "source_name,source_id,target_name,target_id,t\nA,a,B,b,10\nB,b,C,c,20\n", want: two},
		{name: "behind #", content: "# Nodes: 3\n# FromNodeId\tToNodeId\tTime\na\tb\t10\nb\tc\t20\n", want: two, note: "u=FromNodeId"},
		{name: "title", content: "Study of 2013\nExported,2024-01-02,\n\nt,i,j\n10,a,b\n20,b,c\n", want: two, note: "2 title lines"},
		{name: "title as wide as the rows", content: "Contacts in 2013\nu v t\na b 10\nb c 20\n", want: two},
		{name: "title without header", content: "Ward contacts\n10 a b\n20 b c\n", want: two},
		{name: "unknown names", content: "wer,wen,wann\na,b,10\nb,c,20\n", want: two},
		{name: "unnamed index", content: ",x,y,z\n0,a,b,10\n1,b,c,20\n", want: two},
		{name: "numbered header", content: "0,1,2\n10,a,b\n20,b,c\n", want: two},
		{name: "row names", content: "\"u\" \"v\" \"t\"\n\"1\" \"a\" \"b\" 10\n\"2\" \"b\" \"c\" 20\n", want: two},
		{name: "time in the middle", content: "a,10,b\nb,20,c\n", want: two},
		{name: "SocioPatterns", content: "140 1157 1232 MED ADM\n160 1157 1191 MED MED\n", want: "140 1157 1232|160 1157 1191"},
		{name: "SNAP", content: "1 2 1082040961\n3 4 1082155839\n", want: "1082040961 1 2|1082155839 3 4"},
		{name: "KONECT", content: "% sym\n1 2 1 30\n1 3 1 10\n2 3 1 20\n", want: "30 1 2|10 1 3|20 2 3"},
		{name: "small numbers", content: "1 2 3\n2 1 2\n4 1 3\n5 2 3\n6 1 2\n", want: "1 2 3|2 1 2|4 1 3|5 2 3|6 1 2"},
		{name: "one instant", content: "1 1 2\n1 2 3\n1 1 3\n", want: "1 1 2|1 2 3|1 1 3"},
		{name: "an end that is no time", content: "t,u,v,end_station\n10,a,b,70\n20,b,c,80\n", want: two},
		{name: "list", content: "a b 7 10 x\nb c 7 20\n", options: Options{Columns: "u,v,_,time"}, want: two},
		{name: "list over a header", content: "t,u,v\na,b,10\nb,c,20\n", options: Options{Columns: "u,v,time"}, want: two},
		{name: "map", content: "x,y,z,t\na,b,10,1\nb,c,20,2\n", options: Options{Columns: "time=Z,u=x,v=y"}, want: two},
		{name: "given header", content: "7,8,9\n10,a,b\n20,b,c\n", options: Options{Header: "yes"}, want: two},
		{name: "start and end", content: "u,v,start,end\na,b,1,2.5\nb,c,3,\n", want: "1..2.5 a b|3 b c"},
		{name: "padding in quotes", content: "u,v,start,end\na,b,\" 1 \",\"2 \"\n", want: "1..2 a b"},
		{name: "duration unasked", content: "t,u,v,duration\n10,a,b,5\n20,b,c,5\n", want: two},
		{name: "duration", content: "t,u,v,d\n-1.5,a,b,2\n", options: Options{Columns: "duration=d"}, want: "-1.5..0.5 a b"},

		{name: "ambiguous", content: "1 2 3\n4 5 6\n", fails: "column 3  time, end, u, v, members, place  3 | 6"},
		{name: "unnamed start and end", content: "10 15 a b\n20 21 b c\n30 40 a c\n", fails: "column 2  time, end"},
		{name: "one start", content: "878947200 878947200 a b\n878947200 879033600 b c\n", fails: "column 2  time, end"},
		{name: "two names", content: "sent_time,read_time,u,v\n1,2,a,b\n", fails: "could mean the same\n  column"},
		{name: "no time", content: "source,target,weight\na,b,1\n", fails: "no column of times"},
		{name: "a measure is no vertex", content: "time,target,metres\n1,a,1.5\n2,b,0.5\n", fails: "no column of times with two"},
		{name: "two columns", content: "1 2\n2 3\n", fails: "no column of times"},
		{name: "unknown name", content: "t,u,v\n1,a,b\n", options: Options{Columns: "time=ts"}, fails: `names "ts"`},
		{name: "bad first row", content: "x a b\n10 a b\n20 b c\n", fails: ":1: unreadable time"},
		{name: "denied header", content: "t,u,v\n1,a,b\n2,b,c\n", options: Options{Header: "no"}, fails: ":1: unreadable time"},
		{name: "end before start", content: "u,v,start,end\na,b,2,1\n", fails: ":2: end before start"},
	})
}

// Files of bare numbers may be refused as ambiguous, but should not be read with the wrong columns.
func TestGuessIsRightOrRefused(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	files := rounds(120)
	refused := 0
	for range files {
		rows, vertices := []int{30, 100, 600}[random.IntN(3)], []int{8, 40, 300}[random.IntN(3)]
		base, span := []int{0, 0, 1_400_000_000}[random.IntN(3)], []int{50, 1000, 100000}[random.IntN(3)]
		contacts := make([][3]int, rows)
		for i := range contacts {
			u := random.IntN(vertices)
			contacts[i] = [3]int{base + random.IntN(span), u, (u + 1 + random.IntN(vertices-1)) % vertices}
		}
		order := random.IntN(3)
		if order < 2 {
			slices.SortFunc(contacts, func(a, b [3]int) int { return cmp.Compare(a[order], b[order]) })
		}
		format := []string{"%[1]d %[2]s %[3]s\n", "%[2]s %[3]s %[1]d\n", "%[2]s %[3]s 1 %[1]d\n"}[random.IntN(3)]
		groups := []int{0, 0, 0, 80}[random.IntN(4)] // labels such as 1558.40 look like fractions
		var content strings.Builder
		var want []string
		for _, c := range contacts {
			group := ""
			if groups > 0 {
				group = fmt.Sprint(".", 1+random.IntN(groups))
			}
			u, v := fmt.Sprint(c[1], group), fmt.Sprint(c[2], group)
			fmt.Fprintf(&content, format, c[0], u, v)
			want = append(want, fmt.Sprint(c[0], " ", u, " ", v))
		}
		if got, err := readText(t, content.String(), Options{}); err != nil {
			refused++
		} else if got.String() != strings.Join(want, "|") {
			t.Errorf("misread %d rows %q of %d vertices over %d+%d, in order %d: %v", rows, format, vertices, base, span, order, got.Layouts)
		}
	}
	if refused > files/5 {
		t.Errorf("refused %d of %d files", refused, files)
	}
}

func TestValidate(t *testing.T) {
	for _, o := range []Options{
		{Columns: "u,v"}, {Columns: "u,u,time"}, {Columns: "u,v,when"}, {Columns: "time=t,u"}, {Columns: "time,u,v,end,duration"},
		{Columns: "u=a", Header: "no"}, {Header: "maybe"}, {Encoding: "klingon"}, {Delimiter: "::"}, {Timezone: "Mars/Base"},
		{TimeFormat: "%Q"}, {TimeFormat: "dd/mm"}, {TimeUnit: -1}, {TimeUnit: 3, Resolution: 1},
	} {
		if err := o.Validate(); err == nil || !strings.HasPrefix(err.Error(), "--") {
			t.Errorf("%+v: got %v, want an error that names the flag", o, err)
		}
	}
}

func TestABadFirstRowIsNoHeader(t *testing.T) {
	const content = "p,q,r\nsoon,a,b\n2,b,c\n3,c,d\n4,a,b\n"
	check(t, []example{
		{name: "with a header promised", content: content, options: Options{Header: "yes"}, fails: ":2: "},
		{name: "with a header found", content: content, fails: ":2: "},
	})
}
