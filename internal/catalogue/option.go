package catalogue

import (
	"time"

	"github.com/tplexdb/tplex/db"
)

// An Option is a parameter of one analysis: a flag of its command, and a parameter of its route.
type Option struct {
	Name     string
	Value    Value
	Help     string // a word in backquotes stands for the value
	Required bool
	Excludes string // another option, which cannot be given with this one
	Needs    string // another option, without which this one cannot be given
}

// A Value is one of the types below. Each points to the field that gets the value if the option is given.
type Value interface{ isValue() }

// The types of value.
type (
	// Integer is a whole number, at least Least.
	Integer struct {
		To    *int
		Least int
	}
	// Number may have a fraction, and lies from Least to Most.
	Number struct {
		To          *float64
		Least, Most float64
	}
	// Duration is in ticks.
	Duration struct {
		To       *int64
		Positive bool
	}
	// Time is the tick at or before the time that is given.
	Time struct{ To **int64 }
	// Period is day, week or month in the zone of "timezone", or a duration.
	Period struct{ To *db.Period }
	// Text is taken as it is, such as a label or the name of an attribute.
	Text struct{ To *string }
	// Names are several, such as of attributes. The flag may be repeated, and takes them separated by commas.
	Names struct{ To *[]string }
	// Choice is one of some words.
	Choice struct {
		To    *string
		Words []string
	}
	// Switch is on or off.
	Switch struct{ To *bool }
	// Zone is for the option "timezone", which all analyses take. Only one that needs the zone itself lists it.
	Zone struct{ To **time.Location }
	// Given is for a common parameter such as "delta", if the columns depend on whether it was given.
	Given struct{ To *bool }
)

func (Integer) isValue()  {}
func (Number) isValue()   {}
func (Duration) isValue() {}
func (Time) isValue()     {}
func (Period) isValue()   {}
func (Text) isValue()     {}
func (Names) isValue()    {}
func (Choice) isValue()   {}
func (Switch) isValue()   {}
func (Zone) isValue()     {}
func (Given) isValue()    {}

// NullOptions are those that fill in a null model. The first is its name.
func NullOptions(m *db.NullModel) []Option {
	return []Option{
		{
			Name: "null", Value: Choice{To: (*string)(&m.Null), Words: []string{string(db.NullTimes), string(db.NullShift), string(db.NullSwap)}},
			Help: "draw contacts at random by the null model `times|shift|swap`",
		},
		{Name: "seed", Value: Integer{To: &m.Seed}, Needs: "null", Help: "the same number `S` gives the same draws (default 0)"},
		{Name: "strata", Value: Text{To: &m.Strata}, Needs: "null", Help: "swap only among pairs with the same values of `ATTRIBUTE`"},
		{Name: "by", Value: Period{To: &m.By}, Needs: "null", Help: "keep every contact within its `PERIOD`: day, week or month in --timezone, or a duration"},
	}
}
