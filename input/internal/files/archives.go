package files

import (
	"archive/tar"
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"path"

	"github.com/tplexdb/tplex/input/internal/sheets"
	"github.com/tplexdb/tplex/input/internal/table"
)

func (w *walker) tar(s stream) error {
	archive := tar.NewReader(s)
	for {
		entry, err := archive.Next()
		if errors.Is(err, io.EOF) {
			// The checksum of a compressed archive comes after its end.
			_, err = io.Copy(io.Discard, s.Reader)
			return err
		}
		if err != nil {
			return err
		}
		if err := refuseVersionedTable(entry.Name); err != nil {
			return err
		}
		if entry.Typeflag != tar.TypeReg && entry.Typeflag != tar.TypeGNUSparse {
			continue
		}
		if err := w.member(s, entry.Name, func(name string) error { return w.inside(s, name, archive) }); err != nil {
			return err
		}
	}
}

func (w *walker) zip(s stream) error {
	archive, err := zip.NewReader(s.seekable, s.seekable.Size())
	if err != nil {
		return fmt.Errorf("the archive is damaged or cut short (%w): copy or download it again", err)
	}
	if err := sheets.Read(w.ctx, s.name, archive, w.isSidecar, w.Visitor); !errors.Is(err, sheets.ErrNoWorkbook) {
		return err
	}
	for _, entry := range archive.File {
		if err := refuseVersionedTable(entry.Name); err != nil {
			return err
		}
	}
	for _, entry := range archive.File {
		if !entry.Mode().IsRegular() {
			continue
		}
		if err := w.member(s, entry.Name, func(name string) error { return w.zipEntry(s, name, entry) }); err != nil {
			return err
		}
	}
	return nil
}

func (w *walker) zipEntry(s stream, name string, entry *zip.File) error {
	const encrypted = 1
	if entry.Flags&encrypted != 0 {
		return errors.New("it is protected by a password: unpack it first")
	}
	content, err := entry.Open()
	if err != nil {
		return fmt.Errorf("%w: unpack it first", err)
	}
	defer content.Close()
	return w.inside(s, name, content)
}

// member calls open with the full name of a file in an archive, if it may hold data.
func (w *walker) member(archive stream, entry string, open func(name string) error) error {
	name := archive.name + "/" + path.Clean(entry)
	switch w.treatmentOf(entry, false) {
	case read:
		return table.InFile(name, open(name))
	case skip:
		w.Skip(name)
	}
	return nil
}
