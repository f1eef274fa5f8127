package question

import (
	"math"
	"strconv"
	"strings"

	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/catalogue"
)

// Origin reads where the plexes of an analysis come from. It is nil if the analysis gets only contacts.
func (q *Question) Origin(input catalogue.Input, info db.Info) (db.Origin, error) {
	switch {
	case input == catalogue.StoredPlexes:
		set, err := q.Selector(info.Clock)
		return set.OrSearch(), err
	case input == catalogue.Plexes || input == catalogue.ContactsAndPlexes && q.Has("delta"):
		return q.Params(info)
	}
	return nil, nil
}

// CheckOptions finds the mistakes in the options of an analysis that need no database, as [Question.Check] does.
func (q *Question) CheckOptions(e catalogue.Entry) error {
	for _, name := range []string{"k", "pad", "min-size", "min-duration"} {
		if e.Input == catalogue.ContactsAndPlexes && q.Has(name) && !q.Has("delta") {
			return invalid("%s needs %s", q.spelled(name), q.spelled("delta"))
		}
	}
	if e.Gatherings != nil && q.Has("distinct") {
		return invalid("gatherings need no %s: %s says how far their cores may overlap", q.spelled("distinct"), q.spelled("max-overlap"))
	}
	for _, o := range e.Options {
		if err := q.checkOption(o); err != nil {
			return err
		}
	}
	return nil
}

func (q *Question) checkOption(o catalogue.Option) error {
	_, isList := o.Value.(catalogue.Names)
	switch {
	case !q.Has(o.Name) && o.Required:
		return invalid("%s is missing: %s", q.spelled(o.Name), strings.ReplaceAll(o.Help, "`", ""))
	case !q.Has(o.Name):
		return nil
	case o.Needs != "" && !q.Has(o.Needs):
		return invalid("%s needs %s", q.spelled(o.Name), q.spelled(o.Needs))
	case len(q.All(o.Name)) > 1 && !isList:
		return q.wrong(o.Name, "it takes one value, not %d", len(q.All(o.Name)))
	case o.Excludes != "" && q.Has(o.Excludes):
		return invalid("%s cannot be combined with %s", q.spelled(o.Name), q.spelled(o.Excludes))
	}
	switch o.Value.(type) {
	case catalogue.Duration, catalogue.Period:
		if CheckDuration(q.Text(o.Name)) == nil { // whether it is whole ticks depends on the database
			return nil
		}
	}
	return q.setOption(o, anyDatabase)
}

// SetOptions gives the options of an analysis their values, for the database that info describes.
func (q *Question) SetOptions(e catalogue.Entry, info db.Info) error {
	for _, o := range e.Options {
		if !q.Has(o.Name) {
			continue
		}
		if err := q.setOption(o, info); err != nil {
			return err
		}
	}
	return nil
}

func (q *Question) setOption(o catalogue.Option, info db.Info) (err error) {
	switch value := o.Value.(type) {
	case catalogue.Integer:
		*value.To, err = q.Integer(o.Name, 0, value.Least, math.MaxInt)
	case catalogue.Number:
		*value.To, err = q.number(o.Name, value.Least, value.Most)
	case catalogue.Duration:
		var ticks *int64
		ticks, err = q.Duration(o.Name, info.Clock)
		if *value.To = orZero(ticks); err == nil && value.Positive && *value.To == 0 {
			err = q.wrong(o.Name, "it must be longer than 0")
		}
	case catalogue.Time:
		*value.To, _, err = q.Time(o.Name, info)
	case catalogue.Period:
		*value.To, err = q.period(o.Name, info.Clock)
	case catalogue.Given:
		*value.To = true
	case catalogue.Text:
		*value.To = q.Text(o.Name)
	case catalogue.Names:
		*value.To = q.All(o.Name)
	case catalogue.Choice:
		*value.To, err = q.Choice(o.Name, value.Words...)
	case catalogue.Switch:
		*value.To, err = q.Switch(o.Name)
	case catalogue.Zone:
		*value.To, err = q.Zone()
	}
	return err
}

// period reads a unit of the calendar in the zone of "timezone", or a duration.
func (q *Question) period(name string, clock db.Clock) (by db.Period, err error) {
	switch unit := db.CalendarUnit(strings.ToLower(q.Text(name))); unit {
	case db.Day, db.Week, db.Month:
		by.Unit = unit
		by.Zone, err = q.Zone()
		return by, err
	}
	if by.Length, err = clock.ParseDuration(q.Text(name)); err != nil {
		return by, q.wrong(name, "it takes day, week, month or a duration, but %v", err)
	}
	if by.Length == 0 {
		return by, q.wrong(name, "a period must be longer than 0")
	}
	return by, nil
}

func (q *Question) number(name string, least, most float64) (float64, error) {
	x, err := strconv.ParseFloat(q.Text(name), 64)
	if err != nil || math.IsNaN(x) || x < least || x > most {
		return 0, q.wrong(name, "%q is not a number from %v to %v", q.Text(name), least, most)
	}
	return x, nil
}
