// Package outfile writes the files that a user names as outputs. Each appears whole or not at all,
// and never in the place of a database or of a file that the command reads.
package outfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"golang.org/x/term"

	"github.com/tplexdb/tplex/internal/replace"
)

// A File is an output that is being written. It gets the owner and the permissions of the file that it replaces.
// A device or a pipe, which cannot be replaced, is written directly.
type File struct {
	path  string // as the user gave it
	file  *os.File
	draft *replace.Draft // nil if file is written directly
	guard *Guard
	warn  func(string)
}

// Create starts a file. Follow it with a deferred Discard, and with Commit on success.
// Commit tells warn what the new file could not keep of an old one.
func (g *Guard) Create(path string, warn func(string)) (*File, error) {
	f := &File{path: path, guard: g, warn: warn}
	if err := f.open(); err != nil {
		return nil, cannotWrite(path, err)
	}
	return f, nil
}

func (f *File) open() (err error) {
	if err := f.guard.check(f.path); err != nil {
		return err
	}
	if isStream(f.path) {
		f.file, err = os.OpenFile(f.path, os.O_WRONLY|os.O_APPEND, 0)
		return err
	}
	if f.draft, err = replace.Create(f.path); err != nil {
		return err
	}
	f.file = f.draft.File
	return nil
}

// isStream reports whether a path names no regular file, or an open one, which may be regular after a redirection.
func isStream(path string) bool {
	if path == "/dev/stdout" || path == "/dev/stderr" || strings.HasPrefix(path, "/dev/fd/") || strings.HasPrefix(path, "/proc/self/fd/") {
		return true
	}
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular()
}

// IsTerminal reports whether the file is a terminal, as /dev/stdout may be.
func (f *File) IsTerminal() bool { return term.IsTerminal(int(f.file.Fd())) }

// Write implements io.Writer.
func (f *File) Write(data []byte) (int, error) {
	n, err := f.file.Write(data)
	return n, cannotWrite(f.path, err)
}

// Commit makes the file durable and gives it its name, unless the guard refuses what has that name by now.
func (f *File) Commit() error {
	if f.draft == nil {
		return cannotWrite(f.path, f.file.Close())
	}
	if err := f.replaceTarget(); err != nil {
		return cannotWrite(f.path, err)
	}
	if len(f.draft.Lost) > 0 {
		f.warn(f.draft.Lost.Warning(f.path))
	}
	return nil
}

func (f *File) replaceTarget() error {
	written, err := f.file.Stat()
	if err != nil {
		return err
	}
	if err := f.draft.Finish(); err != nil { // it may take long, so it comes before the check
		return err
	}
	if err := f.guard.check(f.draft.Target); err != nil {
		return err
	}
	if err := f.draft.Commit(); err != nil {
		return err
	}
	f.guard.add(&f.guard.outputs, written)
	return nil
}

// Discard removes what was written, unless it was committed.
func (f *File) Discard() {
	if f.draft == nil {
		_ = f.file.Close()
		return
	}
	f.draft.Discard()
}

// cannotWrite names the user's path in err, in place of the draft's. It returns nil for nil.
func cannotWrite(path string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot write %s: %w", path, withoutPath(err))
}

func withoutPath(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	return err
}
