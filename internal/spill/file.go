package spill

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/tplexdb/tplex/internal/wire"
)

type tempFile struct {
	*os.File
	unlinked bool
}

func createTempFile(dir string) (*tempFile, error) {
	f, err := os.CreateTemp(dir, "tplex-sort-*")
	if err != nil {
		return nil, spillError(err)
	}
	// Where an open file can be unlinked, not even a kill leaves it behind.
	return &tempFile{File: f, unlinked: os.Remove(f.Name()) == nil}, nil
}

// remove does nothing if f is nil.
func (f *tempFile) remove() {
	if f == nil {
		return
	}
	_ = f.Close()
	if !f.unlinked {
		_ = os.Remove(f.Name())
	}
}

var errChanged = errors.New("a file changed while it was in use")

func spillError(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("working in the temporary directory: %w", err)
}

// A sortedRun is a range of a file with items in order. It is a sequence of packets, each a length and whole items, so that
// a merge needs only one packet of each run in memory.
type sortedRun struct{ from, to int64 }

const (
	packetBytes  = 4 << 10
	packetHeader = 4
	writeBytes   = 128 << 10
	defaultFanIn = 256
)

// A runFile holds the sorted runs of a sorter. The file is made when the first is written.
type runFile struct {
	dir  string
	file *tempFile
	size int64
	runs []sortedRun

	fanIn int // the most runs in one merge; 0 means defaultFanIn
}

// A runWriter appends a run. The caller adds items to the packet, and ends it when it is full.
type runWriter struct {
	to        *runFile
	from      int64
	extends   bool // the run before, whose items all come first
	packet    wire.Buffer
	unwritten []byte
}

func (f *runFile) newRun() *runWriter { return &runWriter{to: f, from: f.size} }

func (w *runWriter) full() bool { return len(w.packet) >= packetBytes }

func (w *runWriter) endPacket() error {
	w.unwritten = binary.LittleEndian.AppendUint32(w.unwritten, uint32(len(w.packet)))
	w.unwritten = append(w.unwritten, w.packet...)
	w.packet = w.packet[:0]
	if len(w.unwritten) < writeBytes {
		return nil
	}
	return w.write()
}

func (w *runWriter) write() (err error) {
	f := w.to
	if f.file == nil {
		if f.file, err = createTempFile(f.dir); err != nil {
			return err
		}
	}
	n, err := f.file.Write(w.unwritten)
	f.size += int64(n)
	w.unwritten = w.unwritten[:0]
	return spillError(err)
}

func (w *runWriter) endRun() error {
	if err := w.endPacket(); err != nil {
		return err
	}
	if err := w.write(); err != nil {
		return err
	}
	if f := w.to; w.extends {
		f.runs[len(f.runs)-1].to = f.size
	} else {
		f.runs = append(f.runs, sortedRun{w.from, f.size})
	}
	return nil
}

// packets returns a function that reads the next packet of a run into the buffer of the last. It returns none at the end.
func (f *runFile) packets(r sortedRun) func() ([]byte, error) {
	var data []byte
	read := func(n int) error {
		data = slices.Grow(data[:0], n)[:n]
		_, err := f.file.ReadAt(data, r.from)
		r.from += int64(n)
		return spillError(err)
	}
	return func() ([]byte, error) {
		if r.from >= r.to {
			return nil, nil
		}
		if err := read(packetHeader); err != nil {
			return nil, err
		}
		if err := read(int(binary.LittleEndian.Uint32(data))); err != nil {
			return nil, err
		}
		return data, nil
	}
}

// prepareMerge leaves few enough runs for one merge, by having the oldest merged into a new one.
// If there are any runs it first has the pages spilled, since the packets need their memory.
func (f *runFile) prepareMerge(spillPages func() error, mergeIntoRun func([]sortedRun) error) error {
	if len(f.runs) == 0 {
		return nil
	}
	if err := spillPages(); err != nil {
		return err
	}
	for fanIn := cmp.Or(f.fanIn, defaultFanIn); len(f.runs) > fanIn; {
		oldest := f.runs[:min(len(f.runs)-fanIn+1, fanIn)]
		f.runs = f.runs[len(oldest):]
		if err := mergeIntoRun(oldest); err != nil {
			return err
		}
	}
	return nil
}

// clear forgets the runs and removes the file.
func (f *runFile) clear() {
	f.file.remove()
	*f = runFile{dir: f.dir, fanIn: f.fanIn}
}
