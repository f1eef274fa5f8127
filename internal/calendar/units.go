package calendar

import (
	"math/big"
	"time"
)

// Numbers are plainly Unix time if they fall between 1979 and 2103.
const unixFrom, unixTo = 3e8, 4.2e9

// UnixUnit returns the unit, from seconds to nanoseconds, in which a number is plainly Unix time, or 0.
func UnixUnit(number float64) time.Duration {
	for unit, scale := time.Second, 1.0; unit > 0 && number >= unixFrom*scale; unit, scale = unit/1000, scale*1000 {
		if number <= unixTo*scale {
			return unit
		}
	}
	return 0
}

// MaxDecimals is the most places that a time may need when it is printed in its unit.
const MaxDecimals = 18

// IsDecimalFraction reports whether every multiple of a tick can be printed exactly as a number of units.
func IsDecimalFraction(tick, unit time.Duration) bool {
	decimals, exact := big.NewRat(int64(tick), int64(unit)).FloatPrec()
	return exact && decimals <= MaxDecimals
}
