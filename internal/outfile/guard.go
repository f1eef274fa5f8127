package outfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/tplexdb/tplex/internal/replace"
	"github.com/tplexdb/tplex/internal/store"
)

// A Refusal is the reason why a Guard does not let a file be written.
type Refusal string

func (r Refusal) Error() string { return string(r) }

const (
	isInput    Refusal = "that would replace a file that the command reads"
	isOutput   Refusal = "two outputs of the command name one file"
	isDatabase Refusal = "that would replace a database"
)

// A Guard keeps the outputs of one command from replacing its inputs, each other, or any database.
// It knows a file by its identity, not by its path, so no link gets around it.
// The zero Guard protects only databases.
type Guard struct {
	mu       sync.Mutex
	inputs   []fs.FileInfo
	outputs  []fs.FileInfo // that were committed
	expected []string
}

// Protect records a file that the command has opened to read.
func (g *Guard) Protect(input fs.FileInfo) { g.add(&g.inputs, input) }

func (g *Guard) add(list *[]fs.FileInfo, file fs.FileInfo) {
	g.mu.Lock()
	defer g.mu.Unlock()
	*list = append(*list, file)
}

// ProtectPath records a file that the command will read, or all the files below a folder.
// A path that cannot be read is left for the reader to report.
func (g *Guard) ProtectPath(path string) {
	record := func(path string, _ fs.DirEntry, _ error) error {
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
			g.Protect(info)
		}
		return nil
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		path += string(os.PathSeparator) // so that a link to a folder is followed
	}
	_ = filepath.WalkDir(path, record) // record returns no error
}

// Expect announces an output before the work begins, so that the user need not wait for a refusal that is already certain.
func (g *Guard) Expect(path string) error {
	if !isStream(path) && slices.ContainsFunc(g.expected, func(other string) bool { return replace.SameTarget(path, other) }) {
		return cannotWrite(path, isOutput)
	}
	g.expected = append(g.expected, path)
	return cannotWrite(path, g.check(path))
}

// check returns an error unless it is certain that what is now at path may be written.
func (g *Guard) check(path string) error {
	target, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err != nil:
		return err
	case !target.Mode().IsRegular(): // a terminal or a pipe has no content to lose
		return nil
	}
	g.mu.Lock()
	defer g.mu.Unlock()
	isTarget := func(file fs.FileInfo) bool { return os.SameFile(file, target) }
	switch {
	case slices.ContainsFunc(g.inputs, isTarget):
		return isInput
	case slices.ContainsFunc(g.outputs, isTarget):
		return isOutput
	}
	err = store.Identify(path)
	switch {
	case err == nil:
		return isDatabase
	case errors.Is(err, store.ErrNotDatabase):
		return nil
	}
	return Refusal(fmt.Sprintf("it may be a database, since its start cannot be read: %v", withoutPath(err)))
}
