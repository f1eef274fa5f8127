package input

import (
	"slices"
	"strings"

	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/input/internal/labels"
	"github.com/tplexdb/tplex/input/internal/layout"
	"github.com/tplexdb/tplex/input/internal/table"
)

// A cellReader finds the labels in one row after another.
type cellReader struct {
	layout       *layout.Layout
	set          *settings
	ignored      map[string]bool // by label, whether it has occurred
	decimalComma bool
	place        string          // that --place gives all rows, or nothing
	recheck      *labels.Recheck // nil unless the first rows decided about lists

	// What the latest row holds.
	u          string     // empty in a group
	others     []string   // those whom u meets, or the members, or the place
	columns    []int      // where the others stand
	position   [2]float64 // x and y, or longitude and latitude
	hadIgnored bool
}

// read finds the labels of a row, without those that are empty or ignored.
func (c *cellReader) read(row *table.Row) *table.Fault {
	l := c.layout
	c.u, c.others, c.hadIgnored = l.UIn(row), c.others[:0], false
	c.columns = l.OthersIn(row, c.columns[:0])
	if slices.ContainsFunc(row.Garbled, c.holdsLabels) {
		return &table.Fault{Reason: "wrong encoding", Detail: "a label has bytes that are not of the file's encoding: name the right one with --encoding"}
	}
	if slices.ContainsFunc(row.Nested, c.holdsU) {
		return noLabel(c.u)
	}
	read := c.readVertices
	switch l.Shape {
	case layout.Sightings:
		read = c.readPlace
	case layout.Positions:
		read = c.readPosition
	}
	if fault := read(row); fault != nil {
		return fault
	}
	if c.recheck != nil && l.Lists.Any() {
		c.recheck.SeeSingle(c.u)
	}
	c.u = c.vertex(l.Lists.One(c.u))
	longest := len(c.u)
	for _, label := range c.others {
		longest = max(longest, len(label))
	}
	if longest > db.MaxLabelLen {
		return table.Faultf("label too long", "the limit is %d bytes", db.MaxLabelLen)
	}
	return nil
}

func (c *cellReader) holdsU(column int) bool { return slices.Contains(c.layout.UParts, column) }

func (c *cellReader) holdsLabels(column int) bool {
	return c.holdsU(column) || slices.Contains(c.columns, column)
}

func noLabel(cell string) *table.Fault {
	return table.Faultf("no label", "%s is an object, an error or a list where none can be", table.Excerpt(cell))
}

func (c *cellReader) readVertices(row *table.Row) *table.Fault {
	for _, column := range c.columns {
		cell, typed := row.Cell(column), slices.Contains(row.Nested, column)
		var ok bool
		if c.others, ok = c.layout.Lists.Split(c.others, cell, typed); !ok {
			return noLabel(cell)
		}
		if c.recheck != nil && c.layout.Lists.Any() && !typed {
			c.recheck.SeeCell(cell)
		}
	}
	if c.layout.JoinsV {
		c.others = append(c.others[:0], layout.Joined(row, c.columns))
	}
	for i, text := range c.others {
		c.others[i] = c.vertex(text)
	}
	c.others = slices.DeleteFunc(c.others, func(label string) bool { return label == "" })
	return nil
}

// readPlace joins the cells that name a place, such as a building and a room. It is unknown if one is empty.
func (c *cellReader) readPlace(row *table.Row) *table.Fault {
	if c.place != "" {
		c.others = append(c.others, c.place)
	}
	for _, column := range c.columns {
		cell := row.Cell(column)
		if slices.Contains(row.Nested, column) {
			return noLabel(cell)
		}
		c.others = append(c.others, c.set.label(cell))
	}
	if slices.Contains(c.others, "") {
		c.others = c.others[:0]
		return nil
	}
	c.others = append(c.others[:0], strings.Join(c.others, " / "))
	return nil
}

// vertex returns the label that some text stands for, or nothing if that is ignored.
func (c *cellReader) vertex(text string) string {
	label := c.set.label(text)
	occurred, isIgnored := c.ignored[label]
	if !isIgnored {
		return label
	}
	if !occurred {
		c.ignored[strings.Clone(label)] = true
	}
	c.hadIgnored = true
	return ""
}

// whyTooFew returns the reason why the latest row has too few labels, if it does.
func (c *cellReader) whyTooFew() string {
	isGroup := c.layout.Shape == layout.Groups
	switch {
	case isGroup && len(c.others) >= 2, c.u != "" && len(c.others) > 0:
		return ""
	case c.hadIgnored:
		return ignoredVertex
	case isGroup:
		return loneMember
	case c.u != "" && c.layout.Shape == layout.Sightings:
		return emptyPlace
	case c.u != "" && c.layout.Shape == layout.Positions:
		return emptyPosition
	}
	return emptyEndpoint
}

// dropRepeats leaves each vertex of the latest row once, and reports whether two are left to meet.
func (c *cellReader) dropRepeats() bool {
	switch {
	case c.layout.Shape > layout.Groups:
		return true
	case len(c.others) == 1:
		return c.others[0] != c.u
	}
	slices.Sort(c.others)
	c.others = slices.DeleteFunc(slices.Compact(c.others), func(label string) bool { return label == c.u })
	return len(c.others) > 1 || len(c.others) == 1 && c.u != ""
}
