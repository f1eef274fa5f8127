package input

import (
	"archive/zip"
	"errors"
)

func looksLikeJSON(string) bool                       { return false }
func (w *walker) json(string, *decoder, string) error { return errors.ErrUnsupported }
func (w *walker) parquet(stream) error                { return errors.ErrUnsupported }
func (w *walker) workbook(stream, *zip.Reader) error  { return errors.ErrUnsupported }
