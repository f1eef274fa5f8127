//go:build unix

package outfile

import (
	"errors"
	"os"
	"testing"

	"github.com/tplexdb/tplex/internal/store"
)

func TestTheGuardLooksAgainAtTheMomentOfReplacing(t *testing.T) {
	for want, meanwhile := range map[Refusal]func(*Guard){
		isDatabase: func(*Guard) {
			file, err := store.Open("out", store.Options{Create: true, Accept: func(int) error { return nil }})
			must(t, err)
			must(t, file.Close())
		},
		isInput: func(g *Guard) {
			must(t, os.WriteFile("in", []byte("contacts"), 0o600))
			g.ProtectPath("in")
			must(t, os.Rename("in", "out"))
		},
		isOutput: func(g *Guard) {
			other, err := g.Create("out", nil)
			must(t, err)
			must(t, other.Commit())
		},
	} {
		t.Chdir(t.TempDir())
		file := createWith(t, "out", "results")
		meanwhile(file.guard)
		before := contentOf(t, "out")
		if err := file.Commit(); !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
		file.Discard()
		equal(t, contentOf(t, "out"), before)
	}
}

func TestAFileThatCannotBeReadIsKept(t *testing.T) {
	t.Chdir(t.TempDir())
	const path = "secret"
	must(t, os.WriteFile(path, []byte("text"), 0o200))
	if os.Getuid() == 0 {
		t.Skip("root can read every file")
	}
	if _, refused := errors.AsType[Refusal](new(Guard).Expect(path)); !refused {
		t.Error("it would be replaced")
	}
}
