package input

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/input/internal/times"
	"github.com/tplexdb/tplex/internal/pairing"
)

// What AIS sends for a position that is not available.
var aisUnknown = [2]float64{181, 91}

// readPosition reads the two coordinates of a row, and keeps their text as its others. It has none if one is missing.
func (c *cellReader) readPosition(row *table.Row) *table.Fault {
	degrees := c.layout.InDegrees()
	isMissing := func(column int) bool {
		text := row.Value(column)
		return text == "" || table.IsOneOf(strings.ToLower(text), "na n/a nan null")
	}
	if slices.ContainsFunc(c.columns, isMissing) {
		return nil
	}
	for axis, column := range c.columns {
		text := row.Value(column)
		c.others = append(c.others, text)
		if c.decimalComma || degrees { // no degree has thousands
			text = strings.Replace(text, ",", ".", 1)
		}
		var err error
		if c.position[axis], err = strconv.ParseFloat(text, 64); err != nil {
			return table.Faultf(impossibleCoordinate, "%q is no number", table.Excerpt(row.Value(column)))
		}
	}
	switch x, y := c.position[0], c.position[1]; {
	case (pairing.Space{Degrees: degrees}).Has(x, y):
	case !degrees:
		return table.Faultf(impossibleCoordinate, "%v, %v is out of range", x, y)
	case c.position == aisUnknown:
		c.others = c.others[:0]
	default:
		return table.Faultf(impossibleCoordinate, "longitude %v, latitude %v: they go from -180 to 180, and from -90 to 90", x, y)
	}
	return nil
}

const impossibleCoordinate = "impossible coordinate"

// emitPosition sends a position to the output.
func (r *rowReader) emitPosition(vertex string, at [2]float64, span times.Span) error {
	out, doubts := r.reader.out, r.reader.doubts
	if space := (pairing.Space{Distance: r.reader.set.Distance, Degrees: r.InDegrees()}); space != out.rules.Space {
		earlier := cmp.Or(out.rules.Space, pairing.Space{Distance: doubts.database.Distance, Degrees: doubts.database.Degrees}, space)
		if earlier != space {
			return fmt.Errorf("its positions would meet within %v, but those before it meet within %v: "+
				"give them the same --distance and kind of coordinates, or use another database", space, earlier)
		}
		out.rules.Space = space
	}
	if at == [2]float64{} && r.InDegrees() {
		doubts.warn("some positions are at longitude 0 and latitude 0, which many devices write when they have none, and all who are there meet: " +
			"to leave them out, pass --keep 'lat!=0'")
	}
	doubts.seeSighting(vertex, span, r.reader.timeline.Clock())
	return out.addLocated(pairing.Sighting{Vertex: vertex, X: at[0], Y: at[1]}, span)
}
