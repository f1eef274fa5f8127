package input

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/input/internal/times"
)

// readPosition reads the two coordinates of a row, and keeps their text as its others. It has none if one is missing.
func (c *cellReader) readPosition(row *table.Row) *table.Fault {
	limits := [2]float64{math.MaxFloat64, math.MaxFloat64}
	if c.layout.InDegrees() {
		limits = [2]float64{360, 90}
	}
	for axis, column := range c.columns {
		text := row.Value(column)
		if text == "" || table.IsOneOf(strings.ToLower(text), "na n/a nan null") {
			c.others = c.others[:0]
			return nil
		}
		if c.decimalComma {
			text = strings.Replace(text, ",", ".", 1)
		}
		value, err := strconv.ParseFloat(text, 64)
		if err != nil || math.Abs(value) > limits[axis] {
			return table.Faultf("impossible coordinate", "%q is no number, or is out of range", table.Excerpt(text))
		}
		c.position[axis], c.others = value, append(c.others, text)
	}
	return nil
}

// emitPosition sends a position to the output.
func (r *rowReader) emitPosition(string, [2]float64, times.Span) error {
	return errors.New("positions cannot be paired yet")
}
