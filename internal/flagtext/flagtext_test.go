package flagtext

import (
	"slices"
	"strings"
	"testing"
)

func FuzzAQuotedNameComesBack(f *testing.F) {
	for _, name := range []string{"a,b", "a=b", `"a",b`, `=""`, ",\n\xff"} {
		f.Add(name)
	}
	f.Fuzz(func(t *testing.T, name string) {
		if !strings.ContainsAny(name, ",=") {
			name += ","
		}
		quoted := `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
		items := []string{"u=" + quoted, quoted, "v=x"}
		if got := Split(strings.Join(items, ",")); !slices.Equal(got, items) {
			t.Errorf("split into %q", got)
		}
		if got, value, ok := Cut(quoted + `="=1"`); got != name || value != `"=1"` || !ok {
			t.Errorf("cut into %q and %q", got, value)
		}
		if got, _, ok := Cut(quoted); got != name || ok {
			t.Errorf("alone, it is %q", got)
		}
	})
}

func TestOtherQuotesAreText(t *testing.T) {
	for _, text := range []string{"", ",", "u,v,,_", `u="a",v="b"`, `u=5",v=6"`, `"x"=1`, `"a,b`, "a=b=c\n\xff"} {
		if got := Split(text); !slices.Equal(got, strings.Split(text, ",")) {
			t.Errorf("%q is split into %q", text, got)
		}
		name, value, ok := strings.Cut(text, "=")
		if gotName, gotValue, gotOK := Cut(text); gotName != name || gotValue != value || gotOK != ok {
			t.Errorf("%q is cut into %q and %q", text, gotName, gotValue)
		}
	}
}
