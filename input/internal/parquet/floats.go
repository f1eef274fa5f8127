package parquet

import (
	"math"
	"strconv"
)

// spellFloat64 writes a whole number with all its digits, and any other as the shortest decimal that stands for it.
func spellFloat64(text, v []byte) []byte {
	number := math.Float64frombits(littleEndian(v))
	switch {
	case math.IsNaN(number): // data frames use it for a missing value
		return text
	case number == math.Trunc(number):
		return strconv.AppendFloat(text, number, 'f', 0, 64)
	}
	return strconv.AppendFloat(text, number, 'f', -1, 64)
}

func spellFloat32(text, v []byte) []byte {
	return appendShortFloat(text, float64(math.Float32frombits(uint32(littleEndian(v)))))
}

func spellFloat16(text, v []byte) []byte {
	bits := littleEndian(v)
	exponent, fraction := int(bits>>10&0x1f), float64(bits&0x3ff)
	var number float64
	switch exponent {
	case 0x1f: // infinite, or not a number
		return text
	case 0:
		number = math.Ldexp(fraction, -24)
	default:
		number = math.Ldexp(fraction+0x400, exponent-25)
	}
	if bits>>15 != 0 {
		number = -number
	}
	return appendShortFloat(text, number)
}

// appendShortFloat writes the stored value if three decimals hold it: 1385982080, where the shortest decimal is 1385982100.
// Any other is taken to be a short decimal that the float could not hold: 0.1, not 0.10000000149.
func appendShortFloat(text []byte, number float64) []byte {
	switch {
	case math.IsNaN(number):
		return text
	case number*8 == math.Trunc(number*8):
		return append(text, withoutTrailingZeros(strconv.FormatFloat(number, 'f', 3, 64))...)
	}
	return strconv.AppendFloat(text, number, 'f', -1, 32)
}
