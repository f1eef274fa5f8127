package outfile

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func equal[T comparable](t *testing.T, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

func createWith(t *testing.T, path, content string) *File {
	t.Helper()
	file, err := new(Guard).Create(path, func(warning string) { t.Error(warning) })
	must(t, err)
	_, err = io.WriteString(file, content)
	must(t, err)
	return file
}

func contentOf(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	must(t, err)
	return string(content)
}

func TestFileIsWholeOrAbsent(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out.tsv")
	file := createWith(t, path, "first")
	if _, err := os.Stat(path); !errors.Is(err, fs.ErrNotExist) {
		t.Fatalf("before Commit: %v", err)
	}
	must(t, file.Commit())
	file.Discard()
	createWith(t, path, "second").Discard()
	equal(t, contentOf(t, path), "first")
	must(t, createWith(t, path, "third").Commit())
	equal(t, contentOf(t, path), "third")

	entries, err := os.ReadDir(filepath.Dir(path))
	must(t, err)
	equal(t, len(entries), 1)
}

func TestCreateNamesThePathInErrors(t *testing.T) {
	for _, path := range []string{t.TempDir(), filepath.Join(t.TempDir(), "missing", "out.tsv")} {
		if _, err := new(Guard).Create(path, nil); err == nil || !strings.Contains(err.Error(), path) || strings.Contains(err.Error(), ".tmp") {
			t.Errorf("Create(%q) fails with %v", path, err)
		}
	}
}
