// Package layout finds out from the first rows of a table how it records contacts: its header, its shape,
// the role of each column and its lists. Where the rows leave that in doubt, it shows them and lets the user choose.
package layout

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tplexdb/tplex/input/internal/labels"
	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/input/internal/times"
)

// Options are what the user says of all tables.
type Options struct {
	Columns       Flag
	Header        string // "", "yes" or "no"
	Format        times.Format
	Static        bool
	HasPlace      bool // so the rows are sightings, and need no column of places
	Events        Events
	Kept          []string // the columns that --keep names
	HasDistance   bool     // so the rows are positions
	ListSeparator string   // as labels.ParseSeparator returns it
}

// pairWidth is the fewest columns that make a contact of two vertices at a time.
const pairWidth = 3

// MinWidth returns the fewest columns that make a contact.
func (o *Options) MinWidth() int {
	width := pairWidth
	if o.Static {
		width--
	}
	if o.HasPlace {
		width--
	}
	if roles := &o.Columns.roles; len(roles.of(roleMembers)) == 1 && !roles.takesRest {
		width-- // a list holds both vertices
	}
	return width
}

// ErrNoRows says that a table holds nothing below its heading.
var ErrNoRows = errors.New("no rows")

// A Layout is how the rows of one table become contacts.
type Layout struct {
	Shape    Shape
	Static   bool
	U        int   // the first column of u; absent in Groups
	UParts   []int // all of them
	Others   []int // the columns of v, members or place, or the two coordinates
	JoinsV   bool  // the Others are the parts of one label, as those of u are
	Lists    labels.Lists
	Warnings []string
	Unread   []string // the names of the columns without a role

	// ListEvidence is what the Lists were decided from. It is nil if there was nothing to decide.
	ListEvidence *labels.Evidence

	// EmptyColumns got no role since they are empty in the first rows, but may hold times or vertices further down.
	EmptyColumns []int

	// Doubt is not nil if u and v were guessed. It returns the error to stop with should they never share a label.
	Doubt func() error

	heading
	assignment
	options            *Options
	minWidth, maxWidth int      // of a row
	folderColumns      int      // how many of the last names are those of folders
	statedRows         []string // the numbers in a first row that may count the rest
	labelMarks         string   // those of # and % that start labels here, not comments
}

// Find removes the heading from the sample of a file's table, and returns its layout.
// The layout of the table before, if not nil, settles what this one leaves open.
func Find(file string, s *table.Sample, o *Options, previous *Layout) (*Layout, error) {
	if previous == nil {
		previous = &Layout{assignment: noRoles}
	}
	allRecords := s.Records() // with the header, which the dates or numbers of a matrix may disguise
	l := &Layout{options: o, heading: takeHeading(s, o)}
	if len(s.Records()) == 0 {
		return nil, ErrNoRows
	}
	l.Static = o.Static || s.Info().Static && !o.Columns.roles.has(roleTime)
	if err := l.checkOneTable(s.Records()); err != nil {
		return nil, err
	}
	l.addFolderColumns(s)
	survey, err := l.findColumns(s, previous.columns)
	if err != nil || l.Doubt != nil {
		if other := l.otherShape(file, allRecords); other != nil {
			return nil, s.Show(other, l.names)
		}
	}
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(l.checkDistance(), l.settle(s, previous.Lists)); err != nil {
		return nil, s.Show(err, l.names)
	}
	l.findLabelMarks(s.Rows)
	l.findCountLine(s.Records())
	l.Unread = survey.unread(l.assignment)
	l.Warnings = slices.Concat(l.Warnings, l.firstRowWarnings(s), survey.unreadWarnings(l.assignment))
	return l, nil
}

// settle works out what follows from the roles of the columns.
func (l *Layout) settle(s *table.Sample, previous labels.Lists) error {
	l.Shape, l.U, l.UParts, l.Others = l.shape(), l.columns[roleU], l.of(roleU), nil
	for _, r := range l.others() {
		l.Others = append(l.Others, l.of(r)...)
	}
	isNoPart := func(column int) bool { return l.names != nil && !table.HasWord(nameAt(l.names, column), nameWords) }
	l.JoinsV = l.Shape == Pairs && len(l.UParts) > 1 && len(l.Others) == len(l.UParts) && !l.takesRest && !slices.ContainsFunc(l.Others, isNoPart)
	l.findWidths(s)
	return l.findLists(s, previous)
}

// UIn returns the text of u in a row.
func (l *Layout) UIn(r *table.Row) string { return Joined(r, l.UParts) }

// Joined returns the label whose parts stand in some columns, such as a first and a last name.
func Joined(r *table.Row, columns []int) (label string) {
	for _, column := range columns {
		if part := r.Cell(column); label == "" {
			label = part
		} else if part != "" {
			label += " " + part
		}
	}
	return label
}

func (l *Layout) isKept(column int) bool {
	return slices.ContainsFunc(l.options.Kept, func(name string) bool {
		position, ok := l.Column(name)
		return ok && position == column
	})
}

// Sentence puts a row into words. Its others are those of [Layout.Others].
func (s Shape) Sentence(u string, others []string, when string) string {
	shown := make([]string, len(others))
	for i, other := range others {
		shown[i] = table.Excerpt(other)
	}
	u, list := table.Excerpt(u), table.Some(shown, 4)
	switch {
	case s == Groups:
		list += " all met"
	case s != Pairs:
		list = u + " was at " + list
	case len(others) == 1:
		list = u + " and " + list + " met"
	default:
		list = u + " met each of " + list
	}
	return strings.TrimSpace(list + " " + when)
}

// OthersIn appends the columns of v, members or place in a row.
func (l *Layout) OthersIn(r *table.Row, into []int) []int {
	into = append(into, l.Others...)
	if l.takesRest {
		for column := slices.Max(l.Others) + 1; column < len(r.Cells); column++ {
			into = append(into, column)
		}
	}
	return into
}

// HasOnePair reports whether each row has one cell for u and one for v.
func (l *Layout) HasOnePair() bool {
	return l.Shape == Pairs && len(l.UParts)+len(l.Others) == 2 && !l.takesRest
}

// Names returns the header, or nil.
func (l *Layout) Names() []string { return l.names }

// Column finds a column by a name that a list in --columns or the header gives it, or else by its role.
func (l *Layout) Column(name string) (position int, ok bool) {
	flag := &l.options.Columns
	if slices.Contains(flag.OtherNames(), name) {
		return slices.Index(flag.items, name), true
	}
	if position := indexOfName(l.names, name); position != absent {
		return position, true
	}
	if r, isRole := parseRole(name); isRole && l.of(r) != nil {
		return l.columns[r], true
	}
	position = indexOfName(flag.items, name)
	return position, flag.listed && position != absent
}

// SameColumns reports whether another table has the same header and roles, and so continues this one.
func (l *Layout) SameColumns(other *Layout) bool {
	return l.columns == other.columns && slices.Equal(l.names, other.names)
}

// Describe says how a table in the given format is read.
func (l *Layout) Describe(format string) string {
	if l.titles > 0 {
		format += ", below " + table.Plural(int64(l.titles), "title line")
	}
	parts := []string{format, "no header, columns " + l.asList()}
	if l.names != nil {
		parts[1] = "columns " + l.describeRoles()
	}
	if lists := l.Lists.Describe(); lists != "" {
		parts = append(parts, lists)
	}
	return strings.Join(parts, "; ")
}

func (l *Layout) describeRoles() string {
	var roles []string
	for r := range roleCount {
		for _, position := range l.of(r) {
			roles = append(roles, roleNames[r]+"="+table.Excerpt(columnName(l.names, position)))
		}
	}
	if l.takesRest {
		return strings.Join(roles, ",") + " and all after it"
	}
	return strings.Join(roles, ",")
}

// columnName returns what messages call a column.
func columnName(header []string, position int) string {
	return cmp.Or(nameAt(header, position), fmt.Sprint("column ", position+1))
}

func nameAt(header []string, position int) string {
	if position < 0 || position >= len(header) {
		return ""
	}
	return header[position]
}
