// Package question reads what a user asks about plexes. The flags of the command and the parameters of the
// explorer's routes have the same names and values, and both are read here.
//
// Every error is a [db.ErrInvalid] that names the parameter as the user wrote it.
package question

import (
	"fmt"
	"maps"
	"math"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/tplexdb/tplex/db"
)

// A Question is parameters by name, kept as text until the database's clock is known.
// The zero Question has none, and stands for flags.
type Question struct {
	values url.Values
	inURL  bool
}

// FromURL returns the question in a URL's query. An empty value counts as none, since forms send their empty fields.
func FromURL(rawQuery string) (*Question, error) {
	values, err := url.ParseQuery(rawQuery)
	if err != nil {
		return nil, invalid("the query is malformed: %v", err)
	}
	q := &Question{inURL: true}
	for name, texts := range values {
		for _, text := range texts {
			if text != "" {
				q.Add(name, text)
			}
		}
	}
	return q, nil
}

// Add gives a parameter more values.
func (q *Question) Add(name string, texts ...string) {
	if q.values == nil {
		q.values = url.Values{}
	}
	q.values[name] = append(q.values[name], texts...)
}

// Without returns a copy that lacks some parameters.
func (q *Question) Without(names ...string) *Question {
	other := &Question{values: maps.Clone(q.values), inURL: q.inURL}
	for _, name := range names {
		other.values.Del(name)
	}
	return other
}

// Has reports whether a parameter was given.
func (q *Question) Has(name string) bool { return q.values.Has(name) }

// Text returns the first value of a parameter, or "".
func (q *Question) Text(name string) string { return q.values.Get(name) }

// All returns every value of a parameter.
func (q *Question) All(name string) []string { return q.values[name] }

// Integer returns a whole number from least to most, or fallback if it was not given.
func (q *Question) Integer(name string, fallback, least, most int) (int, error) {
	if !q.Has(name) {
		return fallback, nil
	}
	n, err := strconv.Atoi(q.Text(name))
	switch {
	case err == nil && least <= n && n <= most:
		return n, nil
	case most == math.MaxInt:
		return 0, q.wrong(name, "%q is not a whole number, at least %d", q.Text(name), least)
	}
	return 0, q.wrong(name, "%q is not a whole number from %d to %d", q.Text(name), least, most)
}

// positive returns a whole number of at least 1, or 0 if it was not given.
func (q *Question) positive(name string) (int, error) { return q.Integer(name, 0, 1, math.MaxInt) }

// Switch returns whether a parameter is true. One that was not given is false.
func (q *Question) Switch(name string) (bool, error) {
	if !q.Has(name) {
		return false, nil
	}
	on, err := strconv.ParseBool(q.Text(name))
	if err != nil {
		return false, q.wrong(name, "%q is neither true nor false", q.Text(name))
	}
	return on, nil
}

// Choice returns which of some words was given, in any letter case, or else the first of them.
func (q *Question) Choice(name string, words ...string) (string, error) {
	if !q.Has(name) {
		return words[0], nil
	}
	word := strings.ToLower(q.Text(name))
	if !slices.Contains(words, word) {
		return "", q.wrong(name, "%q is none of %s", q.Text(name), strings.Join(words, ", "))
	}
	return word, nil
}

// meaning returns what the given word stands for, or the zero value if none was given.
func meaning[T any](q *Question, name string, meanings map[string]T) (none T, err error) {
	if !q.Has(name) {
		return none, nil
	}
	word, err := q.Choice(name, slices.Sorted(maps.Keys(meanings))...)
	return meanings[word], err
}

// Duration returns a duration in ticks, or nil if it was not given.
func (q *Question) Duration(name string, clock db.Clock) (*int64, error) {
	if !q.Has(name) {
		return nil, nil
	}
	ticks, err := clock.ParseDuration(q.Text(name))
	if err != nil {
		return nil, q.wrong(name, "%v", err)
	}
	return &ticks, nil
}

// spelled returns the name of a parameter as the user writes it.
func (q *Question) spelled(name string) string {
	if q.inURL {
		return name
	}
	return "--" + name
}

// wrong returns an error about the value of one parameter.
func (q *Question) wrong(name, format string, args ...any) error {
	return invalid("%s: %s", q.spelled(name), fmt.Sprintf(format, args...))
}

// An invalidError is a db.ErrInvalid that reads as just its cause.
type invalidError string

func (e invalidError) Error() string      { return string(e) }
func (invalidError) Is(target error) bool { return target == db.ErrInvalid }

func invalid(format string, args ...any) error { return invalidError(fmt.Sprintf(format, args...)) }
