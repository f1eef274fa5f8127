package sheets

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
)

// maxMerges is two for each row that a sheet can have.
const maxMerges = 1 << 21

// A merge is some rows of a column that show as one cell, whose value only the first stores.
// Of cells that are merged across columns too, only the first column has the value, so that a title stays one cell.
type merge struct{ column, firstLine, lastLine int }

// merges repeat the values of merged cells in the rows below their first.
type merges struct {
	ahead []merge            // by their first line
	open  map[int]mergedCell // by column
}

type mergedCell struct {
	cell
	lastLine int
}

var mergeTag = regexp.MustCompile(`^(?:[\w.-]+:)?mergeCell\s[^>]*\bref\s*=\s*["']([A-Za-z]+)(\d+):[A-Za-z]+(\d+)`)

// findMerges goes through a sheet, which lists its merges after its rows.
// It only cuts the text into tags, since parsing it as XML would double the time that a sheet takes.
func (b *workbook) findMerges(name string) (merges, error) {
	m := merges{open: map[int]mergedCell{}}
	part, err := b.open(name)
	if err != nil {
		return m, err
	}
	defer part.close()
	for tags := bufio.NewReader(part.limit.R); len(m.ahead) <= maxMerges; {
		tag, err := tags.ReadSlice('<')
		if errors.Is(err, io.EOF) {
			slices.SortFunc(m.ahead, func(a, b merge) int { return cmp.Compare(a.firstLine, b.firstLine) })
			return m, nil
		}
		if err != nil && !errors.Is(err, bufio.ErrBufferFull) {
			return m, damagedWorkbook(err)
		}
		if bytes.Contains(tag, []byte("mergeCell")) {
			m.add(string(tag))
		}
	}
	return m, fmt.Errorf("a sheet has more than the limit of %d merged cells: unmerge them", maxMerges)
}

func (m *merges) add(tag string) {
	if match := mergeTag.FindStringSubmatch(tag); match != nil {
		first, _ := strconv.Atoi(match[2])
		last, _ := strconv.Atoi(match[3])
		m.ahead = append(m.ahead, merge{columnOf(match[1]), first, last})
	}
}

// fill returns the cells of a row, with the values of the merges that reach down into it.
func (m *merges) fill(line int, cells []cell) []cell {
	for ; len(m.ahead) > 0 && m.ahead[0].firstLine <= line; m.ahead = m.ahead[1:] {
		if next := m.ahead[0]; next.firstLine == line && next.column < len(cells) {
			m.open[next.column] = mergedCell{cells[next.column], next.lastLine}
		}
	}
	for column, merged := range m.open {
		if merged.lastLine < line {
			delete(m.open, column)
		} else {
			cells = setAt(cells, column, merged.cell)
		}
	}
	return cells
}
