package files

import (
	"net/url"
	"path"
	"path/filepath"
	"strings"

	"github.com/tplexdb/tplex/input/internal/table"
)

// folderColumns returns the columns that the folders of a path stand for, as in room=A/part-0.parquet.
// Hive and the programs that follow it leave such columns out of the files.
func folderColumns(name string) (columns []table.FolderColumn) {
	for folder := range strings.SplitSeq(path.Dir(filepath.ToSlash(name)), "/") {
		key, value, found := strings.Cut(folder, "=")
		if !found || key == "" {
			continue
		}
		if value == "__HIVE_DEFAULT_PARTITION__" || value == "NULL" { // DuckDB wrote the second up to version 1.4
			value = ""
		}
		columns = append(columns, table.FolderColumn{Name: unescape(key), Value: unescape(value)})
	}
	return columns
}

func unescape(text string) string {
	if plain, err := url.PathUnescape(text); err == nil {
		return plain
	}
	return text
}

// A partition is a table that has further columns in the names of its folders.
type partition struct {
	table.Table
	folders []table.FolderColumn
}

func (p partition) Info() table.Info {
	info := p.Table.Info()
	info.Folders = p.folders
	return info
}

// withFolderColumns returns a visitor that shows v each table with the columns of its folders, and names the table in its errors.
func withFolderColumns(v table.Visitor) table.Visitor {
	visit := func(name string, t table.Table) error {
		if folders := folderColumns(name); folders != nil {
			t = partition{t, folders}
		}
		return table.InFile(name, v.Visit(name, t))
	}
	return table.Visitor{Visit: visit, Skip: v.Skip}
}
