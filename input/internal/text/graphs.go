package text

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/internal/calendar"
)

// The heads of the two formats of benchmark graphs. Both end with the numbers of vertices and of edges.
var (
	dimacsHead       = regexp.MustCompile(`\A(?:c(?:[ \t][^\r\n]*)?[\r\n]|\s)*p[ \t]+(?:edges?|col|clq|sp|tw|ds)[ \t]+(\d+)[ \t]+(\d+)`)
	matrixMarketHead = regexp.MustCompile(`\A(?:%[^\r\n]*[\r\n]|\s)*(\d+)[ \t]+(\d+)[ \t]+(\d+)`)
	matrixMarketMark = regexp.MustCompile(`(?i)\A%%?MatrixMarket\s+matrix\s+(\w+)`)
)

// A graphTable yields the edges of a file in the format of DIMACS or Matrix Market.
type graphTable struct {
	table.Table
	info         table.Info
	stated, seen int64 // edges
}

// openGraph returns nil unless the first lines are the head of a graph.
func openGraph(d *decoder, first string) (table.Table, error) {
	g := &graphTable{info: table.Info{Format: "DIMACS", Names: []string{"u", "v", "weight"}, Static: true}}
	head := dimacsHead.FindStringSubmatch(first)
	if mark := matrixMarketMark.FindStringSubmatch(first); mark != nil {
		g.info.Format, head = "Matrix Market", matrixMarketHead.FindStringSubmatch(first)
		if head == nil || !strings.EqualFold(mark[1], "coordinate") {
			return nil, errors.New("of Matrix Market, only the coordinate format is read, with the numbers of rows, columns and entries in its first line")
		}
		g.info.NotSquare = head[1] != head[2]
	}
	if head == nil {
		return nil, nil
	}
	g.stated, _ = strconv.ParseInt(head[len(head)-1], 10, 64) // too large a number gives the largest, and so a warning
	rest := first[len(head[0]):]
	rest = rest[strings.IndexAny(rest, "\r\n"):]
	if entry := strings.Fields(firstLine(rest)); len(entry) == 3 && isUnixTime(entry[2]) {
		g.info.Names[2], g.info.Static = "time", false
	}
	edges := newTextTable(d, rest, table.Blanks)
	edges.line = strings.Count(head[0], "\n")
	g.Table = edges
	return g, nil
}

func isUnixTime(text string) bool {
	number, err := strconv.ParseFloat(text, 64)
	return err == nil && calendar.UnixUnit(number) != 0
}

func (g *graphTable) Info() table.Info { return g.info }

func (g *graphTable) Next() (*table.Row, error) {
	for {
		r, err := g.Table.Next()
		// Some files list each edge in both directions, or count it so.
		if errors.Is(err, io.EOF) && g.seen != g.stated && g.seen != 2*g.stated && 2*g.seen != g.stated {
			g.info.Warning = fmt.Sprintf("it states %s, but has %d: is it whole?", table.Plural(g.stated, "edge"), g.seen)
		}
		if err != nil {
			return nil, err
		}
		switch r.Cell(0) {
		case "", "c", "n", "v": // comments, and the weights of vertices
			if r.Fault == nil {
				continue
			}
		case "e", "a":
			r.Cells = r.Cells[1:]
		}
		if r.Comment {
			continue
		}
		if r.Fault == nil && (len(r.Cells) < 2 || !table.AllDigits(r.Cells[0]+r.Cells[1])) {
			r.Fault = table.Faultf("no edge", "in %s, an edge is two numbers of vertices", g.info.Format)
		}
		g.seen++
		return r, nil
	}
}
