package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"io/fs"
	"path"
	"time"
)

// An entry is a file in an archive.
type entry struct {
	name    string
	mode    fs.FileMode
	content []byte
}

func plainFile(name string, content []byte) entry {
	return entry{name: name, mode: 0o644, content: content}
}

// in returns the entry as one of a folder.
func (e entry) in(folder string) entry {
	e.name = folder + "/" + e.name
	return e
}

// readEntries reads files from anywhere in a repository, as entries of one folder.
func readEntries(repository fs.FS, folder string, paths ...string) (entries []entry, err error) {
	for _, name := range paths {
		content, err := fs.ReadFile(repository, name)
		if err != nil {
			return nil, err
		}
		entries = append(entries, plainFile(path.Base(name), content).in(folder))
	}
	return entries, nil
}

// modified is the same for every file, so that the same source gives the same checksums.
var modified = time.Date(2000, time.January, 1, 0, 0, 0, 0, time.UTC)

func packTar(entries []entry) ([]byte, error) {
	var packed bytes.Buffer
	compressor := gzip.NewWriter(&packed)
	archive := tar.NewWriter(compressor)
	for _, e := range entries {
		header := tar.Header{Name: e.name, Mode: int64(e.mode), Size: int64(len(e.content)), ModTime: modified}
		if err := archive.WriteHeader(&header); err != nil {
			return nil, err
		}
		if _, err := archive.Write(e.content); err != nil {
			return nil, err
		}
	}
	err := errors.Join(archive.Close(), compressor.Close())
	return packed.Bytes(), err
}

func packZip(entries []entry) ([]byte, error) {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for _, e := range entries {
		header := zip.FileHeader{Name: e.name, Method: zip.Deflate, Modified: modified}
		header.SetMode(e.mode)
		file, err := archive.CreateHeader(&header)
		if err != nil {
			return nil, err
		}
		if _, err := file.Write(e.content); err != nil {
			return nil, err
		}
	}
	err := archive.Close()
	return packed.Bytes(), err
}
