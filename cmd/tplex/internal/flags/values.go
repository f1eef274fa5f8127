package flags

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/tplexdb/tplex/cmd/tplex/internal/failure"
	"github.com/tplexdb/tplex/cmd/tplex/internal/question"
	"github.com/tplexdb/tplex/db"
)

// The types here are flag values. They refuse a wrong one before any work is done.

var nanoseconds = db.Clock{Unit: time.Second, Tick: time.Nanosecond}

// A bounded is a flag value that is a whole number with a minimum.
type bounded[T int | int64] struct {
	value *T
	least T
}

// AtLeast returns a flag value that refuses numbers below least.
func AtLeast[T int | int64](value *T, least T) pflag.Value { return bounded[T]{value, least} }

func (b bounded[T]) Type() string   { return "int" }
func (b bounded[T]) String() string { return strconv.FormatInt(int64(*b.value), 10) }

func (b bounded[T]) Set(text string) error {
	n, err := strconv.ParseInt(text, 10, 64)
	if err != nil || T(n) < b.least || int64(T(n)) != n {
		return fmt.Errorf("it must be a whole number, at least %d", b.least)
	}
	*b.value = T(n)
	return nil
}

// ByteSize is a size such as 2GiB. It is 0 unless it was given.
type ByteSize int64

// Type implements [pflag.Value].
func (b *ByteSize) Type() string { return "size" }

// String implements [pflag.Value].
func (b *ByteSize) String() string {
	if *b == 0 {
		return ""
	}
	return strings.NewReplacer(".0 ", "", " ", "").Replace(humanize.IBytes(uint64(*b)))
}

// Set implements [pflag.Value].
func (b *ByteSize) Set(text string) error {
	n, err := humanize.ParseBytes(text)
	if err != nil || n > math.MaxInt64/2 {
		return errors.New("it must be a size such as 256MiB or 2GiB")
	}
	*b = ByteSize(n)
	return nil
}

// A RealTime is a duration that needs no database to be read: "10m", "ms" for 1ms, or a number of seconds.
type RealTime time.Duration

// Type implements [pflag.Value].
func (r *RealTime) Type() string { return "duration" }

// String implements [pflag.Value].
func (r *RealTime) String() string {
	if *r == 0 {
		return ""
	}
	return time.Duration(*r).String()
}

// Set implements [pflag.Value].
func (r *RealTime) Set(text string) error {
	if text != "" && !strings.ContainsAny(text, "0123456789") {
		if _, err := nanoseconds.ParseDuration("1" + text); err == nil {
			text = "1" + text
		}
	}
	nanos, err := nanoseconds.ParseDuration(text)
	*r = RealTime(nanos)
	return err
}

// A Duration is a duration in a database's time, kept as text until its clock is known.
type Duration string

// Type implements [pflag.Value].
func (d *Duration) Type() string { return "duration" }

// String implements [pflag.Value].
func (d *Duration) String() string { return string(*d) }

// Set implements [pflag.Value].
func (d *Duration) Set(text string) error {
	*d = Duration(text)
	return question.CheckDuration(text)
}

// Ticks returns nil if the flag was not given.
func (d *Duration) Ticks(flag string, clock db.Clock) (*int64, error) {
	if *d == "" {
		return nil, nil
	}
	ticks, err := clock.ParseDuration(string(*d))
	if err != nil {
		return nil, failure.Usage("%s: %v", flag, err)
	}
	return &ticks, nil
}

// A choice is one of some names.
type choice[T comparable] struct {
	value *T
	names map[string]T
}

func (c choice[T]) Type() string   { return "name" }
func (c choice[T]) String() string { return "" }

func (c choice[T]) Set(text string) error {
	value, ok := c.names[strings.ToLower(text)]
	if !ok {
		return fmt.Errorf("it must be one of %s", strings.Join(wordsOf(c.names), ", "))
	}
	*c.value = value
	return nil
}

// AddChoice adds a flag that takes one of some names, which the shell can complete.
func AddChoice[T comparable](c *cobra.Command, value *T, flag string, names map[string]T, help string) {
	c.Flags().Var(choice[T]{value, names}, flag, help)
	completeWith(c, flag, wordsOf(names))
}
