package layout

import (
	"cmp"
	"slices"
	"strings"

	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/input/internal/text"
	"github.com/tplexdb/tplex/input/internal/times"
)

// How many rows above a header may have the shape of data, as "Contacts in 2013" has.
const maxDataLikeTitles = 3

// A heading is what stands above a table's data.
type heading struct {
	names       []string // nil if there is no header
	skippedData bool     // some of the titles look like the rows of another table
	titles      int      // other rows, besides comments
}

// takeHeading removes the titles and the header from a sample.
func takeHeading(s *table.Sample, o *Options) heading {
	if names := s.Info().Names; names != nil {
		return heading{names: names}
	}
	records := s.Records()
	if o.Header == "no" || len(records) == 0 {
		return heading{}
	}
	h := headerSearch{Sample: s, options: o, width: table.UsualWidth(records, o.MinWidth())}
	h.minWidth = min(o.MinWidth(), max(h.width, 2))
	h.profiles = profileColumns(records[len(records)/2:][:min(200, (len(records)+1)/2)], h.width, &o.Format)
	names, start := h.byNames()
	if names == nil {
		names, start = h.byValues()
	}
	found := heading{names: names, skippedData: h.passedData && names != nil}
	for i, r := range s.Rows[:start] {
		if !r.Comment && (names == nil || i < start-1) {
			found.titles++
		}
	}
	s.Rows = s.Rows[start:]
	return found
}

// A headerSearch looks for the header among the first rows of a sample.
type headerSearch struct {
	*table.Sample
	options    *Options
	width      int       // of most rows
	minWidth   int       // of a header
	passedData bool      // the header that --columns names stands below rows that are no titles
	profiles   []profile // of rows from the middle of the sample
}

// byNames finds a row or a comment that names the columns, and the index of the row after it.
func (h *headerSearch) byNames() (names []string, start int) {
	for i := range min(len(h.Rows), table.MaxPreamble+1) {
		r := &h.Rows[i]
		cells := r.Cells
		if r.Comment {
			cells = commentNames(r, h.Info().Delimiter, h.width)
		}
		if h.namesColumns(cells) && (r.Comment || !h.isData(r) && !h.mayBeEdge(i)) {
			names, start = cells, i+1
			if !r.Comment {
				break
			}
		} else if !r.Comment && h.startsData(i) {
			break
		}
	}
	if names == nil && h.options.Columns.byName {
		// A report may have a summary above the table that the user names.
		if i := slices.IndexFunc(h.Rows, func(r table.Row) bool { return !r.Comment && h.namesColumns(r.Cells) && !h.isData(&r) }); i >= 0 {
			names, start, h.passedData = h.Rows[i].Cells, i+1, true
		}
	}
	if names != nil && h.Rows[start-1].Comment {
		// A header of unknown names outranks a comment.
		if plain, after := h.byValues(); plain != nil && !h.options.Columns.byName {
			return plain, after
		}
	}
	return names, start
}

// mayBeEdge reports whether names such as a and b, or node1 and node2, may as well be labels.
// That is so only under --static: otherwise a contact would have a time.
func (h *headerSearch) mayBeEdge(index int) bool {
	cells := h.Rows[index].Cells
	if !h.options.Static || h.options.Columns.byName || slices.ContainsFunc(cells, func(name string) bool { return sourceRank(name) >= plainRank }) {
		return false
	}
	return h.recurs(index) || h.hasSimilarBelow(index)
}

// startsData reports whether a row is plainly no title, so that no header comes after it.
func (h *headerSearch) startsData(index int) bool {
	r := &h.Rows[index]
	isLikeData := h.options.Static && len(r.Cells) == h.width || !h.options.Static && h.isData(r)
	return r.Filled() >= h.minWidth && isLikeData && (index >= maxDataLikeTitles || h.recurs(index))
}

// namesColumns reports whether some cells are names for all the roles that a contact needs, or for a time and coordinates.
func (h *headerSearch) namesColumns(cells []string) bool {
	given, missing := h.options.Columns.locate(cells)
	if h.options.Columns.byName {
		return missing == "" && len(cells) >= h.minWidth
	}
	if h.options.Columns.listed {
		given.columns = noColumns
	}
	c, _ := namedColumns(cells, given.columns, h.options.Static)
	_, hasCoordinates := namedCoordinates(cells)
	return c.complete(h.options.Static) || hasCoordinates && c.has(roleTime)
}

// commentNames returns the names in a comment such as "# columns: t i j", if there is one for each column.
func commentNames(comment *table.Row, delimiter byte, width int) []string {
	line := strings.TrimLeft(strings.TrimSpace(comment.Text()), "#%")
	if _, after, found := strings.Cut(line, ": "); found {
		line = after
	}
	for _, d := range []byte{cmp.Or(delimiter, '\t'), ',', table.Blanks} {
		if cells := text.Split(line, d); len(cells) == width {
			return cells
		}
	}
	return nil
}

// isData reports whether a row has a time or number where most rows have one.
func (h *headerSearch) isData(r *table.Row) bool {
	fits, columns := 0, 0
	for column, p := range h.profiles {
		if p.Kind != times.Text {
			columns++
			if h.options.Format.Resembles(r.Value(column)) {
				fits++
			}
		}
	}
	return fits > 0 && (len(r.Cells) == h.width && r.Filled() >= h.minWidth || 2*fits > columns)
}

// byValues finds where the data starts, and takes the row above for the header if it is as wide.
func (h *headerSearch) byValues() (names []string, start int) {
	var above []int
	for start < len(h.Rows) && (h.Rows[start].Comment || !h.isData(&h.Rows[start])) {
		if !h.Rows[start].Comment {
			above = append(above, start)
		}
		start++
	}
	if start == len(h.Rows) || len(above) > table.MaxPreamble {
		// No row has a time, so only its words can show that the first row is a header.
		start = above[0]
		if h.options.Header == "yes" || h.options.Columns.byName || h.hasUsualWords(start) {
			return h.Rows[start].Cells, start + 1
		}
		return nil, start
	}
	if header := h.headerAmong(above); header >= 0 {
		return h.Rows[header].Cells, header + 1
	}
	if h.options.Header == "yes" || h.numbersColumns(start) {
		return h.Rows[start].Cells, start + 1
	}
	// With no header below them, rows that share labels with the data are bad rows, not titles.
	if i := slices.IndexFunc(above, h.recurs); i >= 0 {
		return nil, above[i]
	}
	return nil, start
}

// headerAmong returns which of the rows above the data is its header, or -1. That is the last of them,
// unless it shares labels with the data: then it is a bad row, and the header may stand above it.
func (h *headerSearch) headerAmong(above []int) int {
	isWide := func(index int) bool {
		r := &h.Rows[index]
		return r.Filled() >= max(h.minWidth, h.width-1) || h.namesFirstColumns(r)
	}
	if len(above) == 0 || !isWide(above[len(above)-1]) {
		return -1
	}
	for _, index := range slices.Backward(above) {
		if !isWide(index) {
			break
		}
		if !h.recurs(index) {
			return index
		}
	}
	if h.options.Header == "yes" {
		return above[len(above)-1]
	}
	return -1
}

// hasUsualWords reports whether a row is made of the words of headers, and is unlike the rows below it.
func (h *headerSearch) hasUsualWords(index int) bool {
	r := &h.Rows[index]
	isUsual := func(name string) bool { return topicOf(name) != noTopic || timeRank(name) > 0 }
	return len(r.Cells) == h.width && slices.ContainsFunc(r.Cells, isUsual) && !h.recurs(index) && !h.hasSimilarBelow(index)
}

// hasSimilarBelow reports whether a later row starts with a cell like that of this one, as user2 is like user1, and c like a.
func (h *headerSearch) hasSimilarBelow(index int) bool {
	stem := stemOf(h.Rows[index].Cell(0))
	return stem != "" && slices.ContainsFunc(h.Rows[index+1:], func(later table.Row) bool {
		other := stemOf(later.Cell(0))
		return other == stem || len(other) == 1 && len(stem) == 1
	})
}

// namesFirstColumns reports whether a row is a header whose last name stands for many columns, such as "features".
func (h *headerSearch) namesFirstColumns(r *table.Row) bool {
	if r.Filled() < h.minWidth || h.Info().Delimiter == table.Blanks || slices.ContainsFunc(r.Cells, h.options.Format.Resembles) {
		return false
	}
	named := bestNamed(r.Cells, noColumns, timeRank)
	return len(named) == 1 && named[0] < len(h.profiles) && h.profiles[named[0]].Kind != times.Text
}

// recurs reports whether a row seems to belong to the data: it has a word that is a cell of a later row,
// or it starts with a number, or it is broken.
func (h *headerSearch) recurs(index int) bool {
	r := &h.Rows[index]
	tokens := append(strings.Fields(r.Text()), r.Cells...)
	if r.Fault != nil || len(tokens) == 0 || h.options.Format.Resembles(tokens[0]) {
		return true
	}
	seen := map[string]bool{}
	for _, token := range tokens {
		seen[token] = token != ""
	}
	return slices.ContainsFunc(h.Rows[index+1:], func(later table.Row) bool {
		return !later.Comment && !slices.Equal(later.Cells, r.Cells) &&
			slices.ContainsFunc(later.Cells, func(cell string) bool { return seen[cell] })
	})
}
