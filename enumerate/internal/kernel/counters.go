package kernel

// counters are 64 bit-sliced numbers below 64: each word holds one binary digit of all of them. A few logical operations
// then add to them all, or compare them all, and none of those is a branch.
type counters struct{ ones, twos, fours, eights, sixteens, thirtyTwos uint64 }

// increment adds 1 to the counts whose bits are set, and returns the bits of those that overflow.
func (c *counters) increment(carry uint64) uint64 {
	c.ones, carry = c.ones^carry, c.ones&carry
	c.twos, carry = c.twos^carry, c.twos&carry
	c.fours, carry = c.fours^carry, c.fours&carry
	c.eights, carry = c.eights^carry, c.eights&carry
	c.sixteens, carry = c.sixteens^carry, c.sixteens&carry
	c.thirtyTwos, carry = c.thirtyTwos^carry, c.thirtyTwos&carry
	return carry
}

// decrement takes 1 from the counts whose bits are set, and returns the bits of those that were 0.
func (c *counters) decrement(borrow uint64) uint64 {
	c.ones, borrow = c.ones^borrow, borrow&^c.ones
	c.twos, borrow = c.twos^borrow, borrow&^c.twos
	c.fours, borrow = c.fours^borrow, borrow&^c.fours
	c.eights, borrow = c.eights^borrow, borrow&^c.eights
	c.sixteens, borrow = c.sixteens^borrow, borrow&^c.sixteens
	c.thirtyTwos, borrow = c.thirtyTwos^borrow, borrow&^c.thirtyTwos
	return borrow
}

// uniform has, for each number, the counts that all equal it.
var uniform = func() (all [64]counters) {
	for n := 1; n < len(all); n++ {
		all[n] = all[n-1]
		all[n].increment(^uint64(0))
	}
	return all
}()

// atLeast returns the bits of the counts that are n or more. Adding 64-n to those carries out of the last digit.
func (c *counters) atLeast(n int) uint64 {
	if n <= 0 {
		return ^uint64(0)
	}
	rest := &uniform[max(64-n, 0)&63]
	carry := c.ones & rest.ones
	carry = c.twos&rest.twos | carry&(c.twos|rest.twos)
	carry = c.fours&rest.fours | carry&(c.fours|rest.fours)
	carry = c.eights&rest.eights | carry&(c.eights|rest.eights)
	carry = c.sixteens&rest.sixteens | carry&(c.sixteens|rest.sixteens)
	return c.thirtyTwos&rest.thirtyTwos | carry&(c.thirtyTwos|rest.thirtyTwos)
}

// least returns the bits of the lowest counts among some. From the highest digit down, it keeps those with a 0, if any have one.
func (c *counters) least(among uint64) uint64 {
	among = preferZeros(among, c.thirtyTwos)
	among = preferZeros(among, c.sixteens)
	among = preferZeros(among, c.eights)
	among = preferZeros(among, c.fours)
	among = preferZeros(among, c.twos)
	return preferZeros(among, c.ones)
}

func preferZeros(among, digit uint64) uint64 {
	if zeros := among &^ digit; zeros != 0 {
		return zeros
	}
	return among
}
