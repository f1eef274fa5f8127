// Package files finds the tables in files, folders, pipes and archives, and tells their formats by content.
package files

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/input/internal/text"
)

// Options say how to open files.
type Options struct {
	Text     text.Options
	Vertices bool  // the wanted tables list vertices, so files such as metadata.txt are not skipped
	Memory   int64 // that the whole command may use; 0 for no limit
	TempDir  string
	Stdin    io.Reader               // what the path "-" reads; os.Stdin if nil
	Progress func(done, total int64) // in bytes; total is 0 if unknown
	Opened   func(fs.FileInfo)       // may be nil
}

// A walker finds the tables in files, folders and archives.
type walker struct {
	Options
	table.Visitor
	ctx         context.Context
	done, total int64
}

// Walk shows v the tables under each path, and then calls finished with the name of that path.
func Walk(ctx context.Context, paths []string, o Options, v table.Visitor, finished func(name string) error) error {
	w := walker{Options: o, Visitor: withFolderColumns(v), ctx: ctx}
	if err := w.measure(paths); err != nil {
		return err
	}
	for _, path := range paths {
		if err := w.walk(path); err != nil {
			return err
		}
		if err := finished(displayName(path)); err != nil {
			return table.InFile(displayName(path), err)
		}
	}
	return nil
}

// StandardInput is the name of the table that the path "-" gives.
const StandardInput = "standard input"

func displayName(path string) string {
	if path == "-" {
		return StandardInput
	}
	return path
}

// measure finds the total for progress reports, and any path that is missing or refused, before the work starts.
func (w *walker) measure(paths []string) error {
	known := true
	for _, root := range paths {
		if root == "-" {
			known = false
			continue
		}
		if err := refuseVersionedParents(root); err != nil {
			return err
		}
		err := w.eachFile(root, func(string) {}, func(_ string, info fs.FileInfo) error {
			known = known && info.Mode().IsRegular()
			w.total += info.Size()
			return w.ctx.Err()
		})
		if err != nil {
			return err
		}
	}
	if !known {
		w.total = 0
	}
	return nil
}

func (w *walker) advance(n int) {
	w.done += int64(n)
	if w.total > 0 {
		w.done = min(w.done, w.total) // formats with an index read some bytes twice
	}
	if w.Progress != nil {
		w.Progress(w.done, w.total)
	}
}

func (w *walker) walk(root string) error {
	if root != "-" {
		return w.eachFile(root, w.Skip, w.file)
	}
	if w.Stdin == nil {
		return w.pipe(displayName(root), os.Stdin)
	}
	return w.pipe(displayName(root), w.Stdin)
}

func (w *walker) pipe(name string, source io.Reader) error {
	source = &pipe{w.ctx, source, make([]byte, text.BlockSize)}
	return w.unpack(stream{name: name, Reader: countingReader{source, w.advance}})
}

func (w *walker) file(name string, info fs.FileInfo) error {
	// Opening a named pipe blocks until it has a writer.
	file, err := await(w.ctx, func() (*os.File, error) { return os.Open(name) })
	if err != nil {
		return err
	}
	defer file.Close()
	if w.Opened != nil {
		w.Opened(info)
	}
	if !info.Mode().IsRegular() {
		return w.pipe(name, file)
	}
	seekable := io.NewSectionReader(countingFile{file, w.advance}, 0, info.Size())
	return w.unpack(stream{name: name, Reader: countingReader{table.Cancellable(w.ctx, file), w.advance}, seekable: seekable})
}

// eachFile visits a file, or the data files below a folder in the order of their names.
func (w *walker) eachFile(root string, skipped func(string), visit func(string, fs.FileInfo) error) error {
	info, err := os.Stat(root)
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return table.InFile(root, failure.Err)
	}
	if !info.IsDir() {
		return visit(root, info)
	}
	if err := refuseVersionedFolder(root); err != nil {
		return table.InFile(root, err)
	}
	entries, err := os.ReadDir(root)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		name := filepath.Join(root, entry.Name())
		switch treatment := w.treatmentOf(entry.Name(), entry.IsDir()); {
		case treatment == ignore:
		case treatment == skip, !entry.IsDir() && isIrregular(name):
			skipped(name)
		default:
			if err := w.eachFile(name, skipped, visit); err != nil {
				return err
			}
		}
	}
	return nil
}

// isIrregular reports whether a name is that of a link to a folder, which could form a cycle, or of a pipe, which could block for ever.
func isIrregular(name string) bool {
	target, err := os.Stat(name)
	return err == nil && !target.Mode().IsRegular()
}
