package table

import (
	"slices"
	"strings"
)

// A FolderColumn has one value for all rows of a file, which stands in the name of one of its folders.
type FolderColumn struct{ Name, Value string }

// AddFolderColumns adds the columns of a table's folders after its own, and returns their names.
// It leaves out those that the header has already.
func (s *Sample) AddFolderColumns(header []string) (names []string) {
	info := s.Info()
	added := folderTable{Table: s.Table, width: UsualWidth(s.Records(), 1), ragged: info.Delimiter == 0}
	if header != nil {
		if added.width > len(header) { // the header lacks a name, and it is not yet known for which column
			return nil
		}
		added.width = len(header)
	}
	for _, column := range info.Folders {
		isSame := func(name string) bool { return strings.EqualFold(name, column.Name) }
		if !slices.ContainsFunc(header, isSame) {
			names = append(names, column.Name)
			added.values = append(added.values, column.Value)
		}
	}
	if names == nil {
		return nil
	}
	for i := range s.Rows {
		added.extend(&s.Rows[i])
	}
	s.Table = added
	return names
}

// A folderTable adds the same cells to every row.
type folderTable struct {
	Table
	width  int  // of a row without them
	ragged bool // rows leave out the empty cells at their end, as those of a sheet do
	values []string
}

func (t folderTable) Next() (*Row, error) {
	r, err := t.Table.Next()
	if err != nil {
		return nil, err
	}
	t.extend(r)
	return r, nil
}

// extend leaves a row that is too short as it is, and one that is too long with its surplus at the end.
func (t folderTable) extend(r *Row) {
	if r.Filled() == 0 || len(r.Cells) < t.width && !t.ragged {
		return
	}
	for len(r.Cells) < t.width {
		r.Cells = append(r.Cells, "")
	}
	r.Cells = slices.Insert(r.Cells, t.width, t.values...)
}
