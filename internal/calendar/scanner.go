package calendar

import (
	"strings"
	"time"
)

// A scanner consumes a date from the left. One pass takes the place of hundreds of time.Parse layouts.
type scanner struct{ rest string }

// skip consumes any run of the bytes in set, and reports whether there was one.
func (s *scanner) skip(set string) bool {
	before := len(s.rest)
	for s.rest != "" && strings.IndexByte(set, s.rest[0]) >= 0 {
		s.rest = s.rest[1:]
	}
	return len(s.rest) < before
}

// accept consumes a prefix in any letter case.
func (s *scanner) accept(prefix string) bool {
	found := len(s.rest) >= len(prefix) && strings.EqualFold(s.rest[:len(prefix)], prefix)
	if found {
		s.rest = s.rest[len(prefix):]
	}
	return found
}

// acceptAny consumes the first of some prefixes that is there.
func (s *scanner) acceptAny(prefixes ...string) bool {
	for _, prefix := range prefixes {
		if s.accept(prefix) {
			return true
		}
	}
	return false
}

func (s *scanner) atDigit() bool  { return s.rest != "" && s.rest[0] >= '0' && s.rest[0] <= '9' }
func (s *scanner) atLetter() bool { return s.rest != "" && s.rest[0] >= 'A' }

// number consumes a number of up to maxDigits digits.
func (s *scanner) number(maxDigits int) (value, digits int) {
	for ; digits < maxDigits && s.atDigit(); digits++ {
		value = value*10 + int(s.rest[0]-'0')
		s.rest = s.rest[1:]
	}
	return value, digits
}

// clock consumes a time of day. Only the basic form of ISO 8601, and its like, may leave out the colons.
func (s *scanner) clock(basic bool) (sinceMidnight time.Duration, ok bool) {
	hour, digits := s.number(2)
	hasColon := s.accept(":")
	if digits == 0 || !hasColon && !basic {
		return 0, false
	}
	minute, digits := s.number(2)
	if digits != 2 || minute > 59 {
		return 0, false
	}
	var seconds time.Duration
	if s.accept(":") || basic && s.atDigit() {
		if seconds, ok = s.seconds(); !ok {
			return 0, false
		}
	}
	if hour, ok = s.halfOfDay(hour); !ok {
		return 0, false
	}
	sinceMidnight = time.Duration(hour*60+minute)*time.Minute + seconds
	return sinceMidnight, sinceMidnight <= day
}

// seconds consumes two digits and any fraction, of which it drops what is finer than a nanosecond.
func (s *scanner) seconds() (time.Duration, bool) {
	const leapSecond = 60
	whole, digits := s.number(2)
	if digits != 2 || whole > leapSecond {
		return 0, false
	}
	nanos := 0
	if s.acceptAny(".", ",") {
		nanos, digits = s.number(9)
		for range 9 - digits {
			nanos *= 10
		}
		s.skip("0123456789")
	} else if len(s.rest) == 3 && s.atDigit() { // milliseconds, as in 20240506091000250
		millis, _ := s.number(3)
		nanos = millis * int(time.Millisecond)
	}
	return time.Duration(whole)*time.Second + time.Duration(nanos), true
}

// halfOfDay consumes any AM or PM, and returns the hour on a clock of 24.
func (s *scanner) halfOfDay(hour int) (int, bool) {
	s.rest = strings.TrimLeft(s.rest, " ")
	switch {
	case s.acceptAny("am", "a.m."):
		return hour % 12, hour <= 12
	case s.acceptAny("pm", "p.m."):
		return hour%12 + 12, hour <= 12
	}
	return hour, true
}
