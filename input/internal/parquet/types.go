package parquet

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"
	"time"

	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/format"

	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/input/internal/times"
)

// A valueType says what the values of a column mean. A value is the bytes of its plain encoding, without any length before them.
type valueType struct {
	spell    speller
	decode   func(value []byte) table.Typed // nil unless they are signed integers or dates
	isLength bool                           // of time, which spell writes in seconds
}

// A speller appends a value as text.
type speller func(text, value []byte) []byte

const (
	maxScale   = 100 // decimal places
	maxDecimal = 64  // bytes
)

// typeOf returns the type of a leaf, of which Arrow may know more than Parquet does.
func (w *schemaWalk) typeOf(leaf format.SchemaElement, field arrowField) (valueType, error) {
	logical := logicalType(leaf)
	if decimal, ok := logical.(*format.DecimalType); ok {
		return valueType{spell: decimalSpeller(leaf.Type.V, int(min(max(decimal.Scale, 0), maxScale)))}, nil
	}
	switch leaf.Type.V {
	case format.Boolean:
		return valueType{spell: func(text, v []byte) []byte { return strconv.AppendBool(text, v[0] != 0) }}, nil
	case format.Int32, format.Int64:
		if name, parameters := field.extension(); name == "pandas.period" {
			return periodType(parameters)
		}
		if unit := field.durationUnit(); unit != 0 {
			return valueType{spell: lengthSpeller(unit), isLength: true}, nil
		}
		return w.integerType(logical), nil
	case format.Int96:
		return dateType(int96Date), nil
	case format.Float:
		return valueType{spell: spellFloat32}, nil
	case format.Double:
		return valueType{spell: spellFloat64}, nil
	case format.FixedLenByteArray:
		return fixedType(leaf), nil
	}
	return valueType{spell: spellBytes}, nil
}

// logicalType returns what a leaf's values mean, which old writers say only by a "converted type".
func logicalType(leaf format.SchemaElement) format.LogicalTypeValue {
	if leaf.LogicalType.Value != nil || !leaf.ConvertedType.Valid {
		return leaf.LogicalType.Value
	}
	millis, micros := format.TimeUnit{Value: new(format.MilliSeconds)}, format.TimeUnit{Value: new(format.MicroSeconds)}
	switch leaf.ConvertedType.V {
	case deprecated.Decimal:
		return &format.DecimalType{Scale: leaf.Scale.V}
	case deprecated.Date:
		return new(format.DateType)
	case deprecated.TimeMillis:
		return &format.TimeType{Unit: millis}
	case deprecated.TimeMicros:
		return &format.TimeType{Unit: micros}
	case deprecated.TimestampMillis:
		return &format.TimestampType{IsAdjustedToUTC: true, Unit: millis}
	case deprecated.TimestampMicros:
		return &format.TimestampType{IsAdjustedToUTC: true, Unit: micros}
	case deprecated.Uint8, deprecated.Uint16, deprecated.Uint32, deprecated.Uint64:
		return &format.IntType{IsSigned: false}
	}
	return nil
}

func (w *schemaWalk) integerType(logical format.LogicalTypeValue) valueType {
	switch logical := logical.(type) {
	case *format.TimestampType:
		if logical.Unit.Value != nil {
			return timestampType(logical.Unit.Value.Duration(), logical.IsAdjustedToUTC)
		}
	case *format.TimeType:
		if logical.Unit.Value != nil {
			// Arrow's times of day have no zone, but its older versions mark them all as UTC.
			return valueType{spell: timeOfDaySpeller(logical.Unit.Value.Duration(), logical.IsAdjustedToUTC && !w.byArrow)}
		}
	case *format.DateType:
		return dayType(countsDays)
	case *format.IntType:
		if !logical.IsSigned {
			return valueType{spell: func(text, v []byte) []byte { return strconv.AppendUint(text, littleEndian(v), 10) }}
		}
	}
	return valueType{
		spell:  func(text, v []byte) []byte { return strconv.AppendInt(text, signed(v), 10) },
		decode: func(v []byte) table.Typed { return table.Typed{IsInteger: true, Integer: signed(v)} },
	}
}

func timeOfDaySpeller(unit time.Duration, inUTC bool) speller {
	return func(text, v []byte) []byte {
		text = append(text, times.SpellClock(time.Duration(signed(v))*unit)...)
		if inUTC {
			return append(text, 'Z')
		}
		return text
	}
}

func lengthSpeller(unit time.Duration) speller {
	places := len(strconv.Itoa(int(time.Second/unit))) - 1
	return func(text, v []byte) []byte {
		return append(text, withoutTrailingZeros(withPoint(strconv.FormatInt(signed(v), 10), places))...)
	}
}

func fixedType(leaf format.SchemaElement) valueType {
	_, isUUID := leaf.LogicalType.Value.(*format.UUIDType)
	_, isFloat16 := leaf.LogicalType.Value.(*format.Float16Type)
	isInterval := leaf.ConvertedType.Valid && leaf.ConvertedType.V == deprecated.Interval
	switch width := leaf.TypeLength.V; {
	case isUUID && width == 16:
		return valueType{spell: spellUUID}
	case isFloat16 && width == 2:
		return valueType{spell: spellFloat16}
	case isInterval && width == 12:
		return valueType{spell: spellInterval, isLength: true}
	}
	return valueType{spell: spellBytes}
}

func spellUUID(text, v []byte) []byte {
	return fmt.Appendf(text, "%x-%x-%x-%x-%x", v[:4], v[4:6], v[6:8], v[8:10], v[10:])
}

// spellInterval writes months, days and milliseconds as seconds. With months that cannot be done, and the text says so.
func spellInterval(text, v []byte) []byte {
	months, days, millis := littleEndian(v[:4]), littleEndian(v[4:8]), littleEndian(v[8:])
	seconds := withoutTrailingZeros(withPoint(strconv.FormatUint(days*secondsPerDay*1000+millis, 10), 3))
	if months != 0 {
		return fmt.Appendf(text, "%d months and %s seconds", months, seconds)
	}
	return append(text, seconds...)
}

func spellBytes(text, v []byte) []byte { return append(text, v...) }

func decimalSpeller(physical format.Type, places int) speller {
	if physical == format.Int32 || physical == format.Int64 {
		return func(text, v []byte) []byte {
			return append(text, withPoint(strconv.FormatInt(signed(v), 10), places)...)
		}
	}
	return func(text, v []byte) []byte {
		if len(v) > maxDecimal {
			return append(text, "(too many digits)"...)
		}
		// The bytes are big-endian two's complement.
		n := new(big.Int).SetBytes(v)
		if len(v) > 0 && v[0] >= 0x80 {
			n.Sub(n, new(big.Int).Lsh(big.NewInt(1), uint(8*len(v))))
		}
		return append(text, withPoint(n.String(), places)...)
	}
}

// withPoint divides an integer by ten to the power of places.
func withPoint(integer string, places int) string {
	if places == 0 {
		return integer
	}
	digits := strings.TrimPrefix(integer, "-")
	sign := integer[:len(integer)-len(digits)]
	digits = strings.Repeat("0", max(0, places+1-len(digits))) + digits
	return sign + digits[:len(digits)-places] + "." + digits[len(digits)-places:]
}

func withoutTrailingZeros(number string) string {
	if !strings.Contains(number, ".") {
		return number
	}
	return strings.TrimSuffix(strings.TrimRight(number, "0"), ".")
}

// littleEndian reads an unsigned integer of up to eight bytes.
func littleEndian(b []byte) (n uint64) {
	for i, digit := range b {
		n |= uint64(digit) << (8 * i)
	}
	return n
}

// signed reads an integer of four or eight bytes.
func signed(b []byte) int64 {
	if len(b) == 4 {
		return int64(int32(littleEndian(b)))
	}
	return int64(littleEndian(b))
}
