package query

import (
	"cmp"
	"encoding/binary"
	"math/big"
	"math/bits"
	"strconv"
)

// A measure is the size, the span or the person-time of a plex. The last is a product, and needs more than 64 bits.
type measure struct{ high, low uint64 }

// personTime returns the number of pairs of a member and a tick in a plex.
func personTime(ticks interval, members int) measure {
	high, low := bits.Mul64(uint64(ticks.Len()), uint64(members))
	return measure{high, low}
}

func (m measure) compare(other measure) int {
	if m.high != other.high {
		return cmp.Compare(m.high, other.high)
	}
	return cmp.Compare(m.low, other.low)
}

// minus returns m less n, and whether m was that large.
func (m measure) minus(n int64) (rest measure, ok bool) {
	low, borrow := bits.Sub64(m.low, uint64(n), 0)
	high, borrow := bits.Sub64(m.high, 0, borrow)
	return measure{high, low}, borrow == 0
}

// measureBytes is the length of a measure in a key. Members are counted in 32 bits, and ticks in 64.
const measureBytes = 12

// appendFalling appends m so that the bytes of larger measures sort first.
func (m measure) appendFalling(key []byte) []byte {
	key = binary.BigEndian.AppendUint32(key, ^uint32(m.high))
	return binary.BigEndian.AppendUint64(key, ^m.low)
}

// A share is a fraction from 0 to 1.
type share struct {
	fraction         *big.Rat
	whole, part      measure // the last argument and result of the method of, since the same argument comes many times
	product, scratch big.Int
}

// shareOf takes x as the decimal that a person would have written: 0.3 is three tenths, though the float is less.
func shareOf(x float64) *share {
	fraction, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'g', -1, 64)) // any finite number reads back
	return &share{fraction: fraction}
}

// of returns the share of a whole, rounded down.
func (s *share) of(whole measure) measure {
	if whole == s.whole {
		return s.part
	}
	var digits [16]byte
	binary.BigEndian.PutUint64(digits[:8], whole.high)
	binary.BigEndian.PutUint64(digits[8:], whole.low)
	s.product.Mul(s.scratch.SetBytes(digits[:]), s.fraction.Num())
	s.scratch.Quo(&s.product, s.fraction.Denom()).FillBytes(digits[:])
	s.whole = whole
	s.part = measure{binary.BigEndian.Uint64(digits[:8]), binary.BigEndian.Uint64(digits[8:])}
	return s.part
}
