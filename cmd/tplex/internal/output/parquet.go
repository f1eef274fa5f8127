package output

import (
	"fmt"
	"io"
	"math"
	"math/big"
	"slices"
	"time"

	"github.com/parquet-go/parquet-go"
)

const (
	parquetBatchRows = 256
	rowGroupBytes    = 16 << 20 // before compression; a row group stays in memory until it is whole
)

// Definition levels say how much of a value is there. Every column is optional.
const (
	absent = iota
	present
	listElement
)

// parquetRows encodes Parquet, passing rows to the library in batches.
type parquetRows struct {
	writer    *parquet.GenericWriter[any] // no Go type has the columns, which are chosen at run time
	encodings []scalarEncoding
	rows      []parquet.Row
	values    []parquet.Value // of all the rows in the batch
	rowStart  int             // in values
	labels    []byte          // what the batch's strings point into
	groupSize int
	maxGroup  int // bytes
	err       error
}

// A scalarEncoding converts a column's values, and reports whether they are in range.
type scalarEncoding func(int64) (parquet.Value, bool)

// newParquet writes times and durations that are numbers as integers or doubles, or as exact decimals if asked to.
func newParquet(w io.Writer, clock Clock, columns []Column, decimals bool, options ...parquet.WriterOption) (*parquetRows, error) {
	p := &parquetRows{maxGroup: rowGroupBytes}
	root := orderedGroup{Group: parquet.Group{}}
	for _, column := range columns {
		if root.Group[column.Name] != nil {
			return nil, fmt.Errorf("a Parquet file cannot have two columns named %q", column.Name)
		}
		node, encoding := parquetType(column.Kind, clock, decimals)
		root.Group[column.Name] = parquet.Optional(node)
		root.order = append(root.order, column.Name)
		p.encodings = append(p.encodings, encoding)
	}
	options = append(options, parquet.NewSchema("tplex", root), parquet.Compression(&parquet.Snappy))
	p.writer = parquet.NewGenericWriter[any](w, options...)
	return p, nil
}

func parquetType(kind Kind, clock Clock, decimals bool) (parquet.Node, scalarEncoding) {
	// Some readers, Spark among them, lack the library's default encoding of strings.
	switch {
	case kind == Text:
		return parquet.Encoded(parquet.String(), &parquet.Plain), nil
	case kind == List:
		return parquet.List(parquet.Encoded(parquet.String(), &parquet.RLEDictionary)), nil
	case kind == Integer:
		return parquet.Int(64), scaledBy(1)
	case kind == Fraction:
		return parquet.Leaf(parquet.DoubleType), func(bits int64) (parquet.Value, bool) { return parquet.DoubleValue(asFraction(bits)), true }
	case kind == Boolean:
		return parquet.Leaf(parquet.BooleanType), func(bit int64) (parquet.Value, bool) { return parquet.BooleanValue(bit != 0), true }
	case kind == Time && clock.Dates:
		unit := parquet.Nanosecond
		if clock.Tick%time.Millisecond == 0 {
			unit = parquet.Millisecond
		} else if clock.Tick%time.Microsecond == 0 {
			unit = parquet.Microsecond
		}
		return parquet.Timestamp(unit), scaledBy(int64(clock.Tick / unit.Duration()))
	case clock.Tick%clock.Unit == 0:
		return parquet.Int(64), scaledBy(int64(clock.Tick / clock.Unit))
	case decimals:
		return decimalType(clock)
	default:
		return doubleType(clock)
	}
}

func scaledBy(factor int64) scalarEncoding {
	lowest, highest := math.MinInt64/factor, math.MaxInt64/factor
	return func(value int64) (parquet.Value, bool) {
		return parquet.Int64Value(value * factor), lowest <= value && value <= highest
	}
}

// doubleType divides last, and by a power of ten that a double holds exactly, so that it rounds only once.
func doubleType(clock Clock) (parquet.Node, scalarEncoding) {
	decimals, exactStep := clock.decimals()
	step, _ := exactStep.Float64()
	power := math.Pow10(decimals)
	return parquet.Leaf(parquet.DoubleType), func(ticks int64) (parquet.Value, bool) {
		return parquet.DoubleValue(float64(ticks) * step / power), true
	}
}

// decimalType is the widest that readers commonly take: 38 digits, in 16 bytes of two's complement.
func decimalType(clock Clock) (parquet.Node, scalarEncoding) {
	const digits, size = 38, 16
	decimals, step := clock.decimals()
	modulus := new(big.Int).Lsh(big.NewInt(1), 8*size)
	return parquet.Decimal(decimals, digits, parquet.FixedLenByteArrayType(size)), func(ticks int64) (parquet.Value, bool) {
		scaled := new(big.Int).Mul(step, big.NewInt(ticks))
		fits := scaled.BitLen() < 8*size-1
		return parquet.FixedLenByteArrayValue(scaled.Mod(scaled, modulus).FillBytes(make([]byte, size))), fits
	}
}

// orderedGroup keeps columns in their order, where a parquet.Group sorts them by name.
type orderedGroup struct {
	parquet.Group
	order []string
}

func (g orderedGroup) Fields() []parquet.Field {
	fields := g.Group.Fields()
	slices.SortFunc(fields, func(a, b parquet.Field) int {
		return slices.Index(g.order, a.Name()) - slices.Index(g.order, b.Name())
	})
	return fields
}

func (p *parquetRows) label(text string) parquet.Value {
	p.labels = append(p.labels, text...)
	return parquet.ByteArrayValue(p.labels[len(p.labels)-len(text):])
}

func (p *parquetRows) text(column int, value string) {
	p.values = append(p.values, p.label(value).Level(0, present, column))
}

func (p *parquetRows) scalar(column int, value int64) {
	encoded, ok := p.encodings[column](value)
	if !ok {
		p.err = fmt.Errorf("a time of %d ticks is out of Parquet's range: use another format", value)
	}
	p.values = append(p.values, encoded.Level(0, present, column))
}

func (p *parquetRows) list(column int, values []string) {
	if len(values) == 0 {
		p.values = append(p.values, parquet.NullValue().Level(0, present, column))
	}
	for i, value := range values {
		p.values = append(p.values, p.label(value).Level(min(i, 1), listElement, column))
	}
}

func (p *parquetRows) null(column int) {
	p.values = append(p.values, parquet.NullValue().Level(0, absent, column))
}

func (p *parquetRows) endRow() error {
	p.rows = append(p.rows, p.values[p.rowStart:])
	p.rowStart = len(p.values)
	if p.err != nil || len(p.rows) < parquetBatchRows && len(p.labels) < bufferSize {
		return p.err
	}
	return p.writeBatch()
}

func (p *parquetRows) writeBatch() error {
	if _, err := p.writer.WriteRows(p.rows); err != nil {
		return err
	}
	p.groupSize += len(p.labels) + 8*len(p.values)
	p.rows = p.rows[:0]
	p.values = p.values[:0]
	p.labels = p.labels[:0]
	p.rowStart = 0
	if p.groupSize < p.maxGroup {
		return nil
	}
	p.groupSize = 0
	return p.writer.Flush()
}

func (p *parquetRows) close() error {
	if err := p.writeBatch(); err != nil {
		return err
	}
	return p.writer.Close()
}
