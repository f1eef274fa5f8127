//go:build unix

package outfile

import (
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"testing"
)

func modeOf(t *testing.T, path string) fs.FileMode {
	t.Helper()
	info, err := os.Lstat(path)
	must(t, err)
	return info.Mode()
}

func TestFileKeepsLinksAndPermissions(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("usual", nil, 0o666))
	must(t, createWith(t, "new", "").Commit())
	equal(t, modeOf(t, "new"), modeOf(t, "usual"))

	must(t, os.WriteFile("private", nil, 0o600))
	must(t, os.Symlink("private", "link"))
	must(t, createWith(t, "link", "text").Commit())
	equal(t, contentOf(t, "private"), "text")
	equal(t, modeOf(t, "private"), 0o600)
}

func TestFileWritesAPipeDirectly(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pipe")
	must(t, syscall.Mkfifo(path, 0o600))
	reader, err := os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	must(t, err)
	defer reader.Close()
	file := createWith(t, path, "text")
	must(t, file.Commit())
	file.Discard()

	content, err := io.ReadAll(reader)
	must(t, err)
	equal(t, string(content), "text")
	equal(t, modeOf(t, path).Type(), fs.ModeNamedPipe)
}

func TestFileAppendsToARedirectedDescriptor(t *testing.T) {
	redirected, err := os.Create(filepath.Join(t.TempDir(), "log"))
	must(t, err)
	defer redirected.Close()
	_, err = redirected.WriteString("before ")
	must(t, err)
	must(t, createWith(t, fmt.Sprint("/dev/fd/", redirected.Fd()), "after").Commit())
	equal(t, contentOf(t, redirected.Name()), "before after")
}
