package labels

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"net/mail"
	"slices"
	"strings"
	"testing"
)

func TestAddressesAgreeWithNetMail(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	names := []string{"", "Ann", "Lee, Bo", "Cy (sales)", "Zoë", "a; b", "<boss>"}
	for range 300 {
		var written []string
		for range 1 + random.IntN(4) {
			a := mail.Address{Name: names[random.IntN(len(names))], Address: fmt.Sprintf("p.%d@x.example", random.IntN(9))}
			written = append(written, a.String())
		}
		cell := strings.Join(written, ", ")
		parsed, err := mail.ParseAddressList(cell)
		if err != nil {
			t.Fatal(err)
		}
		got, _ := (&Lists{mail: true, addresses: true}).Split(nil, cell, false)
		if !slices.EqualFunc(got, parsed, func(label string, a *mail.Address) bool { return label == a.Address }) {
			t.Errorf("%s: got %q", cell, got)
		}
	}
}

func TestItemsAgreeWithJSON(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 1))
	pieces := []string{"a", ",", " ", `"`, "'", `\`, "[", "]", "é", "\n"}
	for range 300 {
		want := make([]string, 1+random.IntN(3))
		for i := range want {
			want[i] = pieces[random.IntN(len(pieces))] + pieces[random.IntN(len(pieces))]
		}
		cell, err := json.Marshal(want)
		if got, ok := new(Lists).Split(nil, string(cell), true); err != nil || !ok || !slices.Equal(got, want) {
			t.Errorf("%s: got %q", cell, got)
		}
	}
}

func TestSplit(t *testing.T) {
	addresses, brackets, commas := Lists{mail: true, addresses: true}, Lists{bracketed: true}, Lists{separator: ","}
	for _, c := range []struct {
		lists      Lists
		cell, want string
	}{
		{addresses, "Lee, Bo <b@x>; Wu, Cy <c@x>;", "b@x|c@x"},
		{addresses, "Ann <a@x> Bo <b@x>", "a@x|b@x"},
		{addresses, "a@x b@x", "a@x|b@x"},
		{addresses, "Team: a@x, mailto:b@x;", "a@x|b@x"},
		{addresses, "Smith, Ann, b@x (Bo)", "Smith, Ann|b@x"},
		{addresses, "undisclosed-recipients:;", ""},
		{brackets, `['O\'Neil', "b"]`, "O'Neil|b"},
		{brackets, `c("a", "b")`, "a|b"},
		{brackets, "[1 2]", "1|2"},
		{brackets, "a, b", "a, b"},
		{commas, `Lee, B., "x, y", Smith, Jr.`, "Lee, B.|x, y|Smith, Jr."},
		{Lists{}, "a;b", "a;b"},
	} {
		if got, _ := c.lists.Split(nil, c.cell, false); strings.Join(got, "|") != c.want {
			t.Errorf("%s: got %q, want %s", c.cell, got, c.want)
		}
	}
}

// The fast path may take only rows that the slow one would leave as they are, without learning from them.
func TestVerbatimCellsAreUnchanged(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 1))
	pieces := []string{"a@x", "b", " ", "\u00a0", ",", ";", "|", "<", ">", "(", ")", ":", `"`, "'", "mailto:"}
	verbatim := 0
	for range 5000 {
		cell := ""
		for range 1 + random.IntN(4) {
			cell += pieces[random.IntN(len(pieces))]
		}
		if !(&Lists{mail: true}).AreVerbatim(cell, cell) {
			continue
		}
		verbatim++
		l := Lists{mail: true, addresses: true}
		if got, _ := l.Split(nil, cell, false); !slices.Equal(got, []string{cell}) || l.One(cell) != cell {
			t.Errorf("%q: got %q and %q", cell, got, l.One(cell))
		}
	}
	if verbatim < 100 {
		t.Errorf("only %d cells took the fast path", verbatim)
	}
}

func TestEvidenceInAnyOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 1))
	for _, c := range []struct{ singles, cells, want string }{
		{"a_b", "b;c_a;c", `lists separated by ";"`},
		{"a_b_c", "b c_a c_a b", `lists separated by " "`},
		{"Mary_Ann", "Mary Ann_Mary", ""},
		{"Lee, Bo_Lee", "Lee, Bo_Bo", ""},
		{"a", "['b']_[]_c", "lists in brackets"},
		{"(1, 2)", "(2, 3)", ""},
		{"a@x", "Bo <b@x>_Cy", ""},
		{"a@x", "b@x, c@x_Cy_Di", "lists of mail addresses"},
	} {
		e := Evidence{Singles: strings.Split(c.singles, "_"), Cells: strings.Split(c.cells, "_"), Columns: 1}
		for range 10 {
			if l, err := e.Find(); err != nil || l.Describe() != c.want {
				t.Fatalf("%q: got %q, %v; want %q", e.Cells, l.Describe(), err, c.want)
			}
			repeats := slices.Repeat([]string{e.Cells[random.IntN(len(e.Cells))]}, 50)
			e.Cells = slices.Insert(e.Cells, random.IntN(len(e.Cells)), repeats...)
		}
	}
}

func TestRecheckFindsALateName(t *testing.T) {
	sample := Evidence{Cells: []string{"a,b", "b,c", "a"}, Groups: true, Columns: 1}
	used, err := sample.Find()
	r := NewRecheck(sample, 1<<20)
	r.SeeCell("c,d")
	if warnings := r.Warnings(used); err != nil || warnings != nil {
		t.Fatalf("got %q, %v", warnings, err)
	}
	r.SeeCell("Smith, Ann")
	if warnings := fmt.Sprint(r.Warnings(used)); !strings.Contains(warnings, `"Smith, Ann" may be one name`) {
		t.Errorf("got %s", warnings)
	}
}
