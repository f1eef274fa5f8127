package layout

import (
	"errors"
	"slices"
	"strings"

	"github.com/tplexdb/tplex/input/internal/table"
)

// The shapes here have no rows that stand for contacts, so no flag reads them, and their messages offer none.

// noContacts is an error for which a sheet is skipped, since other sheets of its workbook may well have contacts.
type noContacts struct{ error }

func (noContacts) Is(target error) bool { return target == table.ErrNoColumns }

// otherShape returns an error if a table is a matrix, or one file of a list of simplices, unless --columns gave its vertices.
func (l *Layout) otherShape(file string, records []*table.Row) error {
	flag := &l.options.Columns
	if flag.listed || flag.roles.hasVertices() {
		return nil
	}
	if isSimplices(file, records) {
		return noContacts{errors.New("it looks like one of the three files of a list of simplices (nverts, simplices and times): " +
			"join them into one roster, with the time and the members of a group in each row")}
	}
	if isSquare(records) || isGridOfMarks(records) {
		return noContacts{errors.New("it looks like a matrix, with a column for each vertex, group or day: " +
			"write a row for each filled cell instead, with the names of its row and its column, as melt does in pandas and pivot_longer in R")}
	}
	return nil
}

func isSimplices(file string, records []*table.Row) bool {
	words := table.Words(file)
	return slices.ContainsFunc(words[max(0, len(words)-3):], func(word string) bool { return table.IsOneOf(word, "nverts simplices times") }) &&
		table.UsualWidth(records, 1) == 1
}

// matrixSide is the fewest columns of a matrix that can be told from an edge list.
const matrixSide = 3

// isSquare reports whether the header lists the labels of the first column, or the rows are symmetric numbers.
func isSquare(records []*table.Row) bool {
	header, body := records[0].Cells, records[1:]
	names := header[max(0, len(header)-len(body)):]
	hasRowNames := len(body) > 0 && len(names) < len(body[0].Cells) && len(names) >= max(matrixSide, len(header)-1)
	if hasRowNames && slices.EqualFunc(names, body[:len(names)], func(name string, r *table.Row) bool { return r.Cell(0) == name }) {
		return true
	}
	if len(records) <= matrixSide || len(records) != len(header) {
		return false
	}
	for i, r := range records {
		for j, other := range records[:i] {
			if r.Cell(j) != other.Cell(i) {
				return false
			}
		}
	}
	return true
}

// isGridOfMarks reports whether all but the first columns hold only marks such as 0, 1 and x, or small counts
// below a header that starts with an empty corner. The first column must then name each row.
func isGridOfMarks(records []*table.Row) bool {
	body := records[1:]
	width := table.UsualWidth(body, 1)
	hasCorner := records[0].Cell(0) == ""
	holdsMarks := func(column int) bool {
		return !slices.ContainsFunc(body, func(r *table.Row) bool {
			cell := r.Cell(column)
			isCount := hasCorner && len(cell) <= 2 && table.AllDigits(cell) && !table.AllDigits(r.Cell(0))
			return cell != "" && !isCount && !table.IsOneOf(strings.ToLower(cell), markWords)
		})
	}
	leading := width
	for leading > 0 && holdsMarks(leading-1) {
		leading--
	}
	if len(body) < 2 || width-leading < matrixSide || leading > 2 {
		return false
	}
	if leading == 0 {
		return width > pairWidth+1
	}
	rowNames := map[string]bool{}
	for _, r := range body {
		rowNames[r.Cell(0)] = true
	}
	isTime := !slices.ContainsFunc(body, func(r *table.Row) bool { return !table.AllDigits(r.Cell(0)) })
	return len(rowNames) == len(body) && (!isTime || width > pairWidth+1)
}

// checkOneTable fails if a header of contacts follows the rows of a table of something else, such as vertices.
func (l *Layout) checkOneTable(records []*table.Row) error {
	hasTime := func(r *table.Row) bool { return slices.ContainsFunc(r.Cells, l.options.Format.Resembles) }
	header := l.names
	if header == nil && !hasTime(records[0]) {
		header = records[0].Cells
	}
	roles, _ := namedColumns(header, noColumns, false)
	startsTable := func(r *table.Row) bool {
		if first := strings.ToLower(r.Cell(0)); first == "*edges" || first == "*arcs" || strings.HasPrefix(first, "edgedef>") {
			return true // in the formats of Pajek and GUESS
		}
		if l.Static || hasTime(r) {
			return false
		}
		if later, _ := namedColumns(r.Cells, noColumns, false); later.complete(false) {
			return header != nil && later != roles
		}
		return isHeaderOfPeople(r.Cells) && !slices.EqualFunc(r.Cells, header, strings.EqualFold)
	}
	for _, r := range records[1:] {
		if startsTable(r) {
			return table.AtLine(r.Line, errors.New("the file holds two tables, and the second starts here: "+
				"save the table of contacts as a file of its own\n  "+table.Excerpt(r.Text())))
		}
	}
	return nil
}

// isHeaderOfPeople reports whether all cells are short names, among them one for people and one for times.
func isHeaderOfPeople(cells []string) bool {
	isText := func(cell string) bool { return len(table.Words(cell)) > 4 || strings.ContainsAny(cell, "0123456789{[") }
	isWho := func(name string) bool { return topicOf(name) >= topicWho }
	isTime := func(name string) bool { return table.HasWord(name, "time timestamp date") }
	return !slices.ContainsFunc(cells, isText) && slices.ContainsFunc(cells, isWho) && slices.ContainsFunc(cells, isTime)
}
