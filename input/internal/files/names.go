package files

import (
	"path"
	"slices"
	"strings"

	"github.com/tplexdb/tplex/input/internal/table"
)

// A treatment is what becomes of a file or a folder that is found in a folder or an archive.
type treatment int

const (
	read   treatment = iota
	skip             // and say so
	ignore           // in silence
)

// treatmentOf judges an entry by its slash-separated path below the folder or the archive.
func (w *walker) treatmentOf(name string, isFolder bool) treatment {
	parts := strings.Split(path.Clean(name), "/")
	switch {
	case slices.ContainsFunc(parts, isHidden):
		return ignore
	case slices.ContainsFunc(parts, isWorkFile), !isFolder && w.isSidecar(name):
		return skip
	}
	return read
}

// isHidden reports whether a name is one that systems leave in folders unasked.
func isHidden(name string) bool {
	if name == "." || name == ".." {
		return false
	}
	return strings.HasPrefix(name, ".") || strings.HasPrefix(name, "~$") || table.IsOneOf(strings.ToLower(name), "__macosx thumbs.db desktop.ini")
}

// isWorkFile reports whether Spark and Hadoop keep their own records or unfinished work under a name, as in _temporary.
func isWorkFile(name string) bool {
	return strings.HasPrefix(name, "_") && !strings.Contains(name, "=") || strings.HasSuffix(name, "._COPYING_")
}

// isSidecar reports whether a file's name says that it describes the data beside it.
func (w *walker) isSidecar(name string) bool {
	name = strings.ToLower(path.Base(name))
	stem, _, _ := strings.Cut(name, ".")
	listsVertices := strings.Contains(name, "metadata") || table.IsOneOf(stem, "ent nodes vertices")
	return listsVertices && !w.Vertices || strings.Contains(name, "readme") ||
		table.IsOneOf(stem, "read_me license licence copying citation changelog notice meta md5sums sha256sums") ||
		table.IsOneOf(path.Ext(name), ".md .rst .pdf .html .htm .doc .docx .rtf .bib .png .jpg .jpeg .svg .py .r .ipynb .sh .crc .tplex")
}
