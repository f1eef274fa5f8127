package input

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tplexdb/tplex/db"
)

// pairs lists who met, as "a-b a-c".
func (r result) pairs() string {
	pairs := map[string]bool{}
	for _, c := range r.contacts {
		pairs[min(c.U, c.V)+"-"+max(c.U, c.V)] = true
	}
	return strings.Join(slices.Sorted(maps.Keys(pairs)), " ")
}

// ticks returns each contact at each of its ticks, with its ends in order.
func (r result) ticks() map[db.Contact]bool {
	ticks := map[db.Contact]bool{}
	for _, c := range r.contacts {
		for tick := c.Time; tick <= c.Time+c.Duration; tick++ {
			ticks[db.Contact{Time: tick, U: min(c.U, c.V), V: max(c.U, c.V)}] = true
		}
	}
	return ticks
}

// counts returns the numbers of vertices, pairs and contacts that a database would have.
func (r result) counts() string {
	vertices, pairs := map[string]bool{}, map[[2]string]bool{}
	ticks := r.ticks()
	for c := range ticks {
		vertices[c.U], vertices[c.V], pairs[[2]string{c.U, c.V}] = true, true, true
	}
	return fmt.Sprint(len(vertices), len(pairs), len(ticks))
}

func TestSampleShapesAreRead(t *testing.T) {
	for _, c := range []struct {
		file          string
		options       Options
		counts, warns string
	}{
		{file: "recipients.csv", counts: "4 6 12"},
		{file: "sightings.csv", options: Options{Columns: "place=perch", Stay: 2 * time.Minute}, counts: "5 4 368"},
		{file: "pandas-012.csv", counts: "4 6 7"},
		{file: "distance.csv", options: Options{Keep: []string{"metres<2"}}, counts: "3 3 9"},
		{file: "sentinels.csv", options: Options{IgnoreVertices: []string{"-1", "-2"}}, counts: "4 4 12"},
		{file: "sentinels.csv", counts: "7 8 24", warns: "--ignore-vertex -2"},
		{file: "r-na.csv", options: Options{IgnoreVertices: []string{"NA"}}, counts: "2 1 1"},
		{file: "r-na.csv", counts: "4 4 4", warns: "--ignore-vertex NA"},
		{file: "half-open.csv", options: Options{ExclusiveEnd: true}, counts: "3 3 14"},
	} {
		got, err := readAll(t.Context(), c.options, "testdata/shapes/"+c.file)
		warnings := strings.Join(got.Warnings, "\n")
		if err != nil || got.counts() != c.counts || !strings.Contains(warnings, c.warns) || c.warns == "" && warnings != "" {
			t.Errorf("%s: got %s, %q, %v; want %s and %q", c.file, got.counts(), warnings, err, c.counts, c.warns)
		}
	}
}

func TestSampleShapesStop(t *testing.T) {
	for file, want := range map[string]string{
		"sightings.csv":     "--columns u=tag,place=perch",
		"two-id-spaces.csv": "--columns u=user_id,place=item_id",
		"ego-log.csv":       `only one column, "peer", holds people`,
		"group-matrix.csv":  "matrix",
		"simplices":         "simplices (",
		"two-tables.son":    "two tables",
	} {
		for _, skip := range []bool{false, true} {
			_, err := readAll(t.Context(), Options{SkipBadRows: skip}, "testdata/shapes/"+file)
			if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "--") != strings.Contains(want, "--") {
				t.Errorf("%s: got %v, want %q and no other flags", file, err, want)
			}
		}
	}
}

func TestLists(t *testing.T) {
	const star = "1 a b|1 a c|2 b a|2 b c"
	mail := Options{Columns: "u=From,v=To,v=Cc"}
	check(t, []example{
		{name: "semicolons", content: "t,u,v\n1,a,b;c\n2,b,a; c\n", want: star, note: `lists separated by ";"`},
		{name: "bars without a header", content: "1,a,b|c|d\n2,b,a|c|d\n3,c,d\n", options: Options{Columns: "time,u,v"}, want: "1 a b|1 a c|1 a d|2 b a|2 b c|2 b d|3 c d"},
		{name: "more items than columns", content: "t,u,v\n1,1,2;3;4\n2,2,1;3;4\n", want: "1 1 2|1 1 3|1 1 4|2 2 1|2 2 3|2 2 4"},
		{name: "commas", content: "t\tu\tv\n1\ta\tb,c\n2\tb\ta,c\n", want: star},
		{name: "as Python prints them", content: "t,u,v\n1,a,\"['b', 'c']\"\n2,b,\"['a', 'c']\"\n3,c,[]\n", want: star},
		{name: "as PostgreSQL does", content: "t\tu\tv\n1\ta\t{b,c}\n2\tb\t{a,\"c\"}\n3\tc\t{}\n", want: star},
		{name: "as R does", content: "t\tu\tv\n1\ta\tb\n1\ta\tc\n2\tb\tc(\"a\", \"c\")\n3\tc\tcharacter(0)\n", want: star},
		{name: "as NumPy does", content: "t,u,v\n1,7,[8 9]\n2,8,[9]\n", want: "1 7 8|1 7 9|2 8 9"},
		{name: "tuples", content: "t\tu\tv\n1\ta\t('b',)\n1\ta\t('c',)\n2\tb\t('a', 'c')\n", want: star},
		{name: "sets on both sides", content: "t\tu\tv\n1\tfrozenset({'a'})\tfrozenset({'b', 'c'})\n2\tfrozenset({'b'})\tfrozenset({'a', 'c'})\n", want: star},
		{name: "blanks between known labels", content: "t,u,v\n1,a,b c\n2,b,a c\n3,c,a b\n", want: star + "|3 c a|3 c b"},
		{name: "ampersands", content: "t,u,v\n1,a,b & c\n2,b,a & c\n3,c,a & b\n", want: star + "|3 c a|3 c b"},
		{name: "blanks in what may be an export", content: "time,u,v\n1,a,b c\n2,b,a c\n3,c,a b\n", want: "1 a b c|2 b a c|3 c a b", note: "--list-separator"},
		{name: "a double name", content: "t,u,v\n1,Mary,Mary Ann\n2,Ann,Mary\n", want: "1 Mary Mary Ann|2 Ann Mary"},
		{name: "given", content: "t,u,v\n1,a,b/c\n2,b,a/c/\n", options: Options{ListSeparator: "/"}, want: star},
		{name: "blanks", content: "t,u,v\n1,a,b c\n2,b,a  c\n", options: Options{ListSeparator: "space"}, want: star},
		{name: "denied", content: "t,u,v\n1,a,b;c\n2,b,a;c\n", options: Options{ListSeparator: "none"}, want: "1 a b;c|2 b a;c"},
		{name: "oneself and repeats", content: "t,u,v\n1,a,b;a;c;b\n2,b,a;c\n3,c,c;c\n", want: star, note: "1 self-loop"},
		{name: "several columns", content: "1 a b c\n2 b a c\n", options: Options{Columns: "time,u,v,v"}, want: star},
		{name: "to the end of the row", content: "1 a b c\n2 b a\n", options: Options{Columns: "time,u,v..."}, want: "1 a b|1 a c|2 b a"},
		{name: "first list after the sample", content: "t,u,v\n" + strings.Repeat("1,a,b\n1,b,c\n", 2500) + "2,a,b;c\n",
			want: strings.Repeat("1 a b|1 b c|", 2500) + "2 a b;c", note: `read "b;c" as one label`},
		{name: "no evidence", content: "t,u,v\n1,a,x;y\n2,b,a\n", want: "1 a x;y|2 b a", note: "--list-separator"},

		{name: "names", content: "t,u,v\n1,\"Lee, Bo\",\"Smith, Ann\"\n2,\"Smith, Ann\",\"Lee, Cy\"\n", want: "1 Lee, Bo Smith, Ann|2 Smith, Ann Lee, Cy"},
		{name: "one name among others", content: "t,u,v\n1,Ann,\"Smith, Ann\"\n2,Bo,Ann\n", want: "1 Ann Smith, Ann|2 Bo Ann"},
		{name: "lists of names", content: "t,u,v\n1,\"Lee, Bo\",\"Smith, Ann; Wu, Di\"\n2,\"Smith, Ann\",\"Lee, Bo\"\n",
			want: "1 Lee, Bo Smith, Ann|1 Lee, Bo Wu, Di|2 Smith, Ann Lee, Bo"},

		{name: "display names", options: mail, want: "1 a@x b@x|1 a@x c@x|1 a@x d@x|2 b@x a@x|3 c@x a@x", content: `Date,From,To,Cc
1,Ann <a@x>,"""Lee, Bo"" <b@x>, Cy <c@x>",d@x (Di)
2,"Lee, Bo <b@x>","Smith, Ann <a@x>",
3,c@x,,<a@x>
4,c@x,undisclosed-recipients:;
`},
		{name: "Outlook", content: "Sent Time,From,To\n1,Ann <a@x>,\"Lee, Bo <b@x>; Wu, Cy <c@x>;\"\n2,b@x,'a@x'; c@x\n", want: "1 a@x b@x|1 a@x c@x|2 b@x a@x|2 b@x c@x"},
		{name: "folded header lines", content: "Date,From,To\n1,a@x,\"b@x,\n\tc@x\"\n2,b@x,a@x\n", want: "1 a@x b@x|1 a@x c@x|2 b@x a@x"},
		{name: "copies unasked", content: "Date,From,To,Cc\n1,a@x,b@x,c@x\n", want: "1 a@x b@x", note: "--columns u=From,v=To,v=Cc"},
		{name: "copies beside unknown names", content: "Datum,Von,An,CC\n1,a@x,b@x,\n2,b@x,a@x,c@x\n", want: "1 a@x b@x|2 b@x a@x", note: "--columns u=Von,v=An,v=CC"},
		{name: "no lists, so whole labels", content: "Date,From,To\n1,Ann <a@x>,b@x\n2,b@x,a@x\n", want: "1 Ann <a@x> b@x|2 b@x a@x", note: "stands for its address"},

		{name: "a list of objects", content: `{"t":1,"u":"a","v":[{"name":"b"}]}`, fails: ":1: no label"},
		{name: "a list for u", content: `{"t":1,"u":["a"],"v":"b"}`, fails: ":1: no label"},
	})
}

func TestGroups(t *testing.T) {
	const two = "1 a b|1 a c|1 b c|2 a d"
	check(t, []example{
		{name: "one column", content: "when,who\n1,a;b;c\n2,a;d\n3,e\n", options: Options{Columns: "members=who"}, want: two, note: "1 row with fewer than two"},
		{name: "named members", content: "time,members\n1,\"a,b,c\"\n2,\"d,a\"\n", want: two},
		{name: "several columns", content: "t,x,y,z\n1,a,b,c\n2,a,,d\n", options: Options{Columns: "members=x,members=y,members=z"}, want: two},
		{name: "short rows", content: "1 a b c\n2 a d\n", options: Options{Columns: "time,members,members,members"}, want: two},
		{name: "to the end of the row", content: "1 a b c\n2 a d\n3 e\n", options: Options{Columns: "time,members..."}, want: two},
		{name: "a column and a list", content: "t,host,guests\n1,a,b|c|a\n2,d,a\n", options: Options{Columns: "members=host,members=guests"}, want: two},
		{name: "JSON", content: `{"t":1,"members":["a","b","c"]}` + "\n" + `{"t":2,"members":["a","d",null]}`, want: two},
		{name: "spells", content: "start,end,members\n1,3,a;b\n", want: "1..3 a b"},
		{name: "ignored", content: "t,members\n1,a;b;?;c\n2,a;d\n3,a;?\n", options: Options{IgnoreVertices: []string{"?"}}, want: two, note: "1 row with an ignored"},
		{name: "authors", content: "year,members\n1,\"Lee, B. and Smith, A.\"\n2,\"Smith, A.\"\n", want: "1 Lee, B. Smith, A."},
		{name: "initials", content: "year,members\n1,\"Lee, B., Smith, A.-J.\"\n", want: "1 Lee, B. Smith, A.-J."},

		{name: "a name or a list", content: "t,members\n1,\"Smith, Ann\"\n2,\"Lee, Bo\"\n", fails: "may be one name or a list of two"},
		{name: "no lists", content: "1 a b c\n", options: Options{Columns: "time,members"}, fails: "time,members..."},
		{name: "a crowd", content: "t,members\n1,a;b\n7,a;b;c\n", options: Options{MaxCrowd: 2}, fails: ":3: the group of 3 at time 7 has more than the 2 of --max-crowd"},
	})
}

func TestStatic(t *testing.T) {
	const path = "0 a b|0 b c"
	static := Options{Static: true}
	check(t, []example{
		{name: "bare", content: "a b\nb c\n", options: static, want: path, note: "no times"},
		{name: "header", content: "target,source\nb,a\ntarget,source\nc,b\n", options: static, want: path},
		{name: "other words", content: "person;friend\na;b\nb;c\n", options: static, want: path},
		{name: "unknown words", content: "wer,wen\na,b\nb,c\nc,a\n", options: static, want: "0 wer wen|" + path + "|0 c a", note: "--header yes"},
		{name: "labels like names", content: "user1,user2\nuser2,user3\n", options: static, want: "0 user1 user2|0 user2 user3"},
		{name: "letters", content: "a b\nb c\ni j\n", options: static, want: path + "|0 i j"},
		{name: "SNAP", content: "# Nodes: 3\n# FromNodeId\tToNodeId\n0\t1\n1\t2\n", options: static, want: "0 0 1|0 1 2"},
		{name: "weights", content: "1,2,0.5\n2,3,1.5\n", options: static, want: "0 1 2|0 2 3"},
		{name: "a constant first", content: "0 1 2\n0 2 3\n0 1 3\n", options: static, want: "0 1 2|0 2 3|0 1 3"},
		{name: "times left out", content: "time,u,v\n5,a,b\n6,b,c\n", options: static, want: path},
		{name: "listed", content: "x a b\ny b c\n", options: Options{Static: true, Columns: "_,u,v"}, want: path},
		{name: "groups", content: "a b c\nc d\n", options: Options{Static: true, Columns: "members..."}, want: "0 a b|0 a c|0 b c|0 c d"},
		{name: "affiliations", content: "who,club\na,x\nb,x\nc,y\n", options: Options{Static: true, Columns: "place=club"}, want: "0 a b"},

		{name: "not asked for", content: "a,b\nb,c\n", fails: "pass --static"},
		{name: "weights are no times", content: "source,target,weight\na,b,1\n", fails: "u=source,v=target --static"},
		{name: "into times", content: "a b\nb c\n", fails: "those of the database have times",
			options: Options{Static: true, Database: databaseOf(t, db.Batch{Contacts: []db.Contact{{Time: 5, U: "a", V: "b"}}})}},
	})
}

func TestPlaceFlag(t *testing.T) {
	dir := writeFiles(t, "x/a.csv", "t,user\n1,p\n", "x/b.csv", "t,user\n1,q\n", "y/a.csv", "t,user\n1,r\n")
	for place, want := range map[string]string{"one": "p-q p-r q-r", "file": "p-r", "folder": "p-q"} {
		got, err := readAll(t.Context(), Options{Place: place}, dir)
		if warns := strings.Contains(fmt.Sprint(got.Warnings), `each file named "a.csv"`); err != nil || got.pairs() != want || warns != (place == "file") {
			t.Errorf("%s: got %s, %q, %v; want %s", place, got.pairs(), got.Warnings, err, want)
		}
	}
	check(t, []example{
		{name: "no path", content: "t,user\n1,p\n", options: Options{Place: "file"}, fails: "needs a path"},
		{name: "with v", options: Options{Place: "one", Columns: "time,u,v"}, fails: "--place goes with u"},
		{name: "a list of names", content: "ann\nbo\n", options: Options{Place: "one", Static: true, Columns: "u"}, want: "0 ann bo"},
	})
}
