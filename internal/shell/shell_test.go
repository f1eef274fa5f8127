//go:build unix

package shell

import (
	"math/rand/v2"
	"os/exec"
	"strings"
	"testing"
)

func TestAShellGetsTheWordsBack(t *testing.T) {
	words := []string{"", `a\b.tplex`, "~root", "~", "=ls", "{a,b}", "it's"}
	alphabet := []rune("ab é\t\n'\"\\~=-*?[]{},#!$/:%")
	r := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		word := make([]rune, 1+r.IntN(4))
		for i := range word {
			word[i] = alphabet[r.IntN(len(alphabet))]
		}
		words = append(words, string(word))
	}
	got, err := exec.Command("sh", "-c", `printf '%s\0' `+Quote(words...)).Output()
	if want := strings.Join(words, "\x00") + "\x00"; err != nil || string(got) != want {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

func TestOnlyWhatNeedsItIsChanged(t *testing.T) {
	for path, want := range map[string]string{"data/k=2,é.tplex": "data/k=2,é.tplex", "-d.tplex": "./-d.tplex", "-a b": "'./-a b'"} {
		if got := QuotePath(path); got != want {
			t.Errorf("%s became %s, want %s", path, got, want)
		}
	}
}
