package output

import (
	"bytes"
	"fmt"
	"io"
	"strconv"
	"time"

	"github.com/tplexdb/tplex/db"
)

// An event is a line for the Python package: a record separator, which tells it from other output, and then
// its kind and its content as a pair in JSON. Each takes one Write, so that those of two goroutines do not mix.
const (
	eventOpening = "\x1e[%q,"
	eventClosing = "]\n"
)

// WriteEvent writes an event whose content is a text.
func WriteEvent(w io.Writer, kind, text string) error {
	event := appendJSONString(fmt.Appendf(nil, eventOpening, kind), text)
	_, err := w.Write(append(event, eventClosing...))
	return err
}

const rowsPerEvent = 16384

// rowEvents encodes rows as events of the kind "rows". Each holds a batch of them column by column,
// which Python takes in several times as fast as objects. There is always one, to name the columns and their types.
type rowEvents struct {
	buffer
	columns []eventColumn
	rows    int
	sent    bool
}

// An eventColumn collects the insides of arrays in JSON, each value with a comma after it.
type eventColumn struct {
	name, kind string
	format     func([]byte, int64) []byte // for scalars
	values     []byte                     // of a list, its length

	// The items of all lists are numbers of labels, so that the reader holds each label once and not once a row.
	items, labels []byte
	numbers       map[string]int64
}

func newRowEvents(w io.Writer, clock Clock, columns []Column) *rowEvents {
	e := &rowEvents{buffer: buffer{w: w}}
	for _, column := range columns {
		c := eventColumn{name: column.Name, numbers: map[string]int64{}}
		c.kind, c.format = eventType(clock, column.Kind)
		e.columns = append(e.columns, c)
	}
	return e
}

// eventType returns the type of a column, mostly by NumPy's name, and how to write its scalars.
// It goes by the clock and not by the values, so that it is the same for any batch, even an empty one.
func eventType(clock Clock, kind Kind) (name string, format func([]byte, int64) []byte) {
	decimals, _ := clock.decimals()
	switch {
	case kind == Text:
		return "text", nil
	case kind == List:
		return "list", nil
	case kind == Integer || kind == Fraction || kind == Boolean:
		name = map[Kind]string{Integer: "int64", Fraction: "float64", Boolean: "bool"}[kind]
		return name, func(text []byte, value int64) []byte { return appendScalar(text, clock, kind, value) }
	case clock.Dates:
		unit, perTick := unitOfDates(clock.Tick)
		name = map[Kind]string{Time: "datetime64", Duration: "timedelta64"}[kind] + "[" + unit + "]"
		return name, db.Clock{Unit: 1, Tick: perTick}.AppendDuration // exact beyond 64 bits too, so the reader can object
	case decimals == 0:
		return "int64", clock.AppendDuration
	case !clock.longTimes:
		return "float64", clock.AppendDuration
	}
	return "decimal", func(text []byte, ticks int64) []byte {
		return append(clock.AppendDuration(append(text, '"'), ticks), '"')
	}
}

func appendInt(text []byte, n int64) []byte { return strconv.AppendInt(text, n, 10) }

// unitOfDates returns the longest unit of pandas that divides a tick, and how many of it make one.
func unitOfDates(tick time.Duration) (name string, perTick time.Duration) {
	unit := time.Second
	for _, name := range []string{"s", "ms", "us"} {
		if tick%unit == 0 {
			return name, tick / unit
		}
		unit /= 1000
	}
	return "ns", tick
}

func (e *rowEvents) text(column int, value string) {
	c := &e.columns[column]
	c.values = append(appendJSONString(c.values, value), ',')
}

func (e *rowEvents) scalar(column int, value int64) {
	c := &e.columns[column]
	c.values = append(c.format(c.values, value), ',')
}

func (e *rowEvents) list(column int, values []string) {
	c := &e.columns[column]
	c.values = append(appendInt(c.values, int64(len(values))), ',')
	for _, label := range values {
		number, known := c.numbers[label]
		if !known {
			number = int64(len(c.numbers))
			c.numbers[label] = number
			c.labels = append(appendJSONString(c.labels, label), ',')
		}
		c.items = append(appendInt(c.items, number), ',')
	}
}

func (e *rowEvents) null(column int) {
	c := &e.columns[column]
	c.values = append(c.values, "null,"...)
}

func (e *rowEvents) endRow() error {
	e.rows++
	if e.rows < rowsPerEvent {
		return nil
	}
	return e.send()
}

func (e *rowEvents) close() error {
	if e.rows == 0 && e.sent {
		return nil
	}
	return e.send()
}

func (e *rowEvents) send() error {
	e.out = fmt.Appendf(e.out, eventOpening+"[", "rows")
	for i := range e.columns {
		c := &e.columns[i]
		e.out = fmt.Appendf(e.out, `{"name":%s,"type":%q,"values":[%s],"items":[%s],"labels":[%s]},`,
			appendJSONString(nil, c.name), c.kind, withoutLastComma(c.values), withoutLastComma(c.items), withoutLastComma(c.labels))
		c.values, c.items, c.labels = c.values[:0], c.items[:0], c.labels[:0]
		clear(c.numbers)
	}
	e.out = withoutLastComma(e.out)
	e.add("]", eventClosing)
	e.rows = 0
	e.sent = true
	return e.flush()
}

func withoutLastComma(values []byte) []byte { return bytes.TrimSuffix(values, []byte(",")) }
