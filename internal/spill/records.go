package spill

import (
	"slices"

	"github.com/tplexdb/tplex/internal/wire"
)

// A RecordFile keeps records that do not fit in memory in a temporary file, which it makes when it needs one.
// It must be closed.
type RecordFile struct {
	dir    string
	file   *tempFile
	end    int64
	buffer wire.Buffer
}

// A Location is where a record is in a RecordFile. The zero Location has no room.
type Location struct {
	at         int64
	size, room int32
}

// NewRecordFile returns an empty RecordFile under dir, or the system's default if dir is empty.
func NewRecordFile(dir string) *RecordFile { return &RecordFile{dir: dir} }

// Put replaces the record at a location by what encode writes. It changes the location if that is too small.
func (f *RecordFile) Put(location *Location, encode func(*wire.Buffer)) (err error) {
	if f.file == nil {
		if f.file, err = createTempFile(f.dir); err != nil {
			return err
		}
	}
	f.buffer = f.buffer[:0]
	encode(&f.buffer)
	location.size = int32(len(f.buffer))
	if location.size > location.room { // with room to double, so that what is left behind adds up to little
		location.at = f.end
		location.room = 2 * location.size
		f.end += int64(location.room)
	}
	_, err = f.file.WriteAt(f.buffer, location.at)
	return spillError(err)
}

// Get gives decode the record at a location.
func (f *RecordFile) Get(location Location, decode func(*wire.Reader)) error {
	f.buffer = slices.Grow(f.buffer[:0], int(location.size))[:location.size]
	if _, err := f.file.ReadAt(f.buffer, location.at); err != nil {
		return spillError(err)
	}
	r := wire.NewReader(f.buffer)
	decode(r)
	if !r.Done() {
		return spillError(errChanged)
	}
	return nil
}

// Close removes the file.
func (f *RecordFile) Close() {
	f.file.remove()
	f.file = nil
}
