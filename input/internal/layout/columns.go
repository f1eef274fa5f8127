package layout

import (
	"slices"
	"strings"

	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/input/internal/times"
	"github.com/tplexdb/tplex/internal/shell"
)

// A role is what a column means to a contact.
type role int

const (
	roleDate role = iota // the day, where roleTime is only the time of day
	roleTime
	roleU
	roleV
	roleMembers
	rolePlace
	roleX
	roleY
	roleLon
	roleLat
	roleEndDate // the day, where roleEnd is only the time of day
	roleEnd
	roleDuration
	roleEvent
	roleUnused // the user says that the column means nothing
	roleCount
)

var roleNames = [roleCount]string{"date", "time", "u", "v", "members", "place", "x", "y", "lon", "lat", "end_date", "end", "duration", "event", "_"}

var timeRoles = []role{roleDate, roleTime, roleEndDate, roleEnd, roleDuration, roleEvent}

// manyRoles may take several columns.
var manyRoles = []role{roleU, roleV, roleMembers, rolePlace, roleUnused}

// shapeRoles exclude each other. The one that a table has gives it its shape.
var shapeRoles = []role{Pairs: roleV, Groups: roleMembers, Sightings: rolePlace}

var coordinateRoles = []role{roleX, roleY, roleLon, roleLat}

// A Shape is what one row of a table records.
type Shape int

// The shapes.
const (
	Pairs     Shape = iota // u meets each v
	Groups                 // all members meet each other
	Sightings              // u is at a place
	Positions              // u is at some coordinates
)

// columns holds the position of each role, or absent. Of a role with several columns it holds the first.
type columns [roleCount]int

const (
	absent = table.Absent
	byFlag = absent - 1 // the position of a place that no column holds, since --place gives it
)

var noColumns = columns(slices.Repeat([]int{absent}, int(roleCount)))

func (c *columns) has(r role) bool { return c[r] != absent }

func (c *columns) shape() Shape {
	if slices.ContainsFunc(coordinateRoles, c.has) {
		return Positions
	}
	return Shape(max(0, slices.IndexFunc(shapeRoles, c.has)))
}

// others returns the roles that say whom u meets, or where.
func (c *columns) others() []role {
	switch {
	case c.shape() != Positions:
		return shapeRoles[c.shape():][:1]
	case c.InDegrees():
		return []role{roleLon, roleLat}
	}
	return []role{roleX, roleY}
}

// InDegrees reports whether the coordinates are a longitude and a latitude.
func (c *columns) InDegrees() bool { return c.has(roleLon) || c.has(roleLat) }

func (c *columns) lacks(r role) bool { return !c.has(r) }

// hasVertices reports whether the columns say who is in contact.
func (c *columns) hasVertices() bool {
	return c.has(roleMembers) || c.has(roleU) && !slices.ContainsFunc(c.others(), c.lacks)
}

func (c *columns) complete(static bool) bool { return c.hasVertices() && (static || c.has(roleTime)) }

// Lasts reports whether rows say how long they last.
func (c *columns) Lasts() bool { return c.has(roleEnd) || c.has(roleDuration) || c.HasEvents() }

// HasEvents reports whether each row is the start or the end of a spell.
func (c *columns) HasEvents() bool { return c.has(roleEvent) }

// Times returns the columns of the times.
func (c *columns) Times() times.Columns {
	return times.Columns{Date: c[roleDate], Time: c[roleTime], EndDate: c[roleEndDate], End: c[roleEnd], Duration: c[roleDuration], Event: c[roleEvent]}
}

// An assignment gives columns their roles.
type assignment struct {
	columns
	more      [roleCount][]int // the further columns of each role
	takesRest bool             // v or members also takes every column after its last
}

var noRoles = assignment{columns: noColumns}

// of returns all columns of a role.
func (a *assignment) of(r role) []int {
	if a.columns[r] < 0 {
		return nil
	}
	return append([]int{a.columns[r]}, a.more[r]...)
}

// with returns the assignment with further columns for a role.
func (a assignment) with(r role, positions ...int) assignment {
	for _, position := range positions {
		if a.columns[r] >= 0 {
			a.more[r] = append(slices.Clip(a.more[r]), position)
		} else {
			a.columns[r] = position
		}
	}
	return a
}

func (a *assignment) uses(column int) bool {
	return slices.Contains(a.columns[:], column) || a.isFurther(column)
}

// isFurther reports whether a column has a role that an earlier one has too.
func (a *assignment) isFurther(column int) bool {
	return slices.ContainsFunc(a.more[:], func(more []int) bool { return slices.Contains(more, column) })
}

func (a *assignment) last() int {
	return slices.Max(append(slices.Concat(a.more[:]...), a.columns[:]...))
}

// asList returns the assignment as a list for --columns.
func (a *assignment) asList() string {
	list := slices.Repeat([]string{"_"}, a.last()+1)
	for r := range roleCount {
		for _, position := range a.of(r) {
			list[position] = roleNames[r]
		}
	}
	if a.takesRest {
		list[len(list)-1] += restMark
	}
	return strings.Join(list, ",")
}

// asFlag returns the assignment as a flag that is ready to be pasted: by name if the header allows it.
func (a *assignment) asFlag(header []string) string {
	var items []string
	for _, r := range slices.Concat([]role{roleU}, shapeRoles, coordinateRoles, timeRoles, []role{roleUnused}) {
		for _, position := range a.of(r) {
			if a.takesRest || !canName(header, position) {
				return "--columns " + a.asList()
			}
			items = append(items, roleNames[r]+"="+header[position])
		}
	}
	return "--columns " + shell.Quote(strings.Join(items, ","))
}

// canName reports whether a flag can refer to a column by its name.
func canName(header []string, position int) bool {
	name := nameAt(header, position)
	return name != "" && !strings.ContainsAny(name, `,="`) && slices.Index(header, name) == position &&
		name == table.Excerpt(strings.TrimSpace(name))
}
