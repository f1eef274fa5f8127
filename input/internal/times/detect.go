package times

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/internal/calendar"
)

// findFormat decides how a sample spells its times. It returns a typical one, if they are numbers.
func (r *Reader) findFormat(s *table.Sample) (typical float64, err error) {
	records := s.Records()
	texts, cells := make([]string, 0, len(records)), make([]string, 0, 3*len(records))
	for _, row := range records {
		texts = append(texts, r.columns.Text(row))
		cells = append(cells, row.Value(r.columns.Time), row.Value(r.columns.End), row.Value(r.columns.Duration))
	}
	if r.timeline.options.Origin != nil {
		if r.format.dates || r.format.Survey(texts).Kind == Date {
			return 0, errors.New("--origin is for times that count from some start, but these are dates: leave it out")
		}
	} else if !r.format.dates && r.format.point == 0 {
		if err := r.findKind(texts); err != nil {
			return 0, err
		}
	}
	if r.format.dates {
		if err := r.settleDates(s); err != nil {
			return 0, err
		}
	}
	if r.format.point == 0 {
		r.format.point, err = findPoint(cells, s.Info().Delimiter)
	}
	if err != nil && !r.format.serial { // a count of days has no thousands
		return 0, err
	}
	numbers := make([]float64, 0, len(texts))
	for _, text := range texts {
		if number, ok := r.format.number(text); ok {
			numbers = append(numbers, number.float())
		}
	}
	return median(numbers), nil
}

// findKind decides whether times are numbers or dates.
func (r *Reader) findKind(texts []string) error {
	values := r.format.Survey(texts)
	if values.Kind == TimeOfDay {
		return errors.New("the times have no date: add its column, as in --columns date,time,u,v, " +
			"or pass --time-format %H:%M:%S if all are on one day")
	}
	r.format.dates = values.Kind == Date
	if values.Kind != Number || r.unit != 0 {
		return nil
	}
	namedDate := table.HasWord(r.name(r.columns.Time), "date datetime")
	if areCompactDates(texts, namedDate) {
		r.format.dates = true
		return nil
	}
	const year1982, year2064 = 30000, 60000
	if values.Median > year1982 && values.Median < year2064 && (namedDate || countsDays(values.Numbers)) {
		return errors.New("the times may be a spreadsheet's dates: pass --time-format excel if so, and else --time-unit 1s")
	}
	return nil
}

// settleDates finds what the dates of a table leave open: their year, or the order of day and month.
func (r *Reader) settleDates(s *table.Sample) error {
	f := &r.format
	f.from1904 = s.Info().From1904
	switch {
	case f.pattern.given() && !f.pattern.hasYear:
		return r.findYear(s)
	case !f.pattern.given() && !f.serial && f.order == calendar.UnknownOrder:
		return r.findOrder(s)
	}
	return nil
}

// areCompactDates reports whether nearly all of some numbers are dates such as 20240506 or 202405060910.
func areCompactDates(numbers []string, namedDate bool) bool {
	fits := 0
	for _, number := range numbers {
		d, ok := compactDate(number)
		// Eight digits may well be a count of seconds, but twelve are not.
		if ok && (namedDate || d.Timed) {
			fits++
		}
	}
	return 10*fits >= 9*len(numbers)
}

// countsDays reports whether numbers have the endless fractions that whole seconds have when counted in days.
func countsDays(numbers []float64) bool {
	near := func(x, tolerance float64) bool { return math.Abs(x-math.Round(x)) < tolerance }
	return !slices.ContainsFunc(numbers, func(days float64) bool { return !near(days*day.Seconds(), 0.01) }) &&
		slices.ContainsFunc(numbers, func(days float64) bool { return !near(days*1e4, 0.001) })
}

// findOrder looks for a date that shows whether the day or the month comes first, through the whole file if need be.
func (r *Reader) findOrder(s *table.Sample) error {
	search := orderSearch{columns: r.columns}
	if !slices.ContainsFunc(s.Records(), search.look) && search.needed {
		if err := s.SearchAhead(search.look); err != nil {
			return err
		}
	}
	if !search.needed {
		return nil
	}
	r.format.order = cmp.Or(search.order, r.timeline.previousOrder)
	if r.format.order == calendar.UnknownOrder && search.doubtful != "" {
		return fmt.Errorf("no date shows whether %q has the day or the month first: pass --time-format dmy or --time-format mdy", search.doubtful)
	}
	return nil
}

// An orderSearch gathers what rows show of the order of day and month.
type orderSearch struct {
	columns  Columns
	needed   bool           // some date has both as numbers, before its year
	doubtful string         // the first that means another day in each order
	order    calendar.Order // once a date has proven it
}

// look reports whether a row proves the order.
func (s *orderSearch) look(row *table.Row) bool {
	if row.Comment {
		return false
	}
	for _, text := range []string{s.columns.Text(row), s.columns.endText(row)} {
		if d, ok := looseDate(text); !ok || !d.Ordered {
			continue
		}
		s.needed = true
		order, matters := provenOrder(text)
		if order != calendar.UnknownOrder {
			s.order = order
			return true
		}
		if matters {
			s.doubtful = cmp.Or(s.doubtful, text)
		}
	}
	return false
}

// findPoint returns the decimal mark of some numbers, or 0 if none has a mark.
func findPoint(numbers []string, delimiter byte) (byte, error) {
	var points, commas int
	var doubtful string
	for _, text := range numbers {
		if table.AllDigits(text) {
			continue
		}
		asPoint, pointOK := parseDecimal(text, '.')
		asComma, commaOK := parseDecimal(text, ',')
		switch {
		case pointOK && commaOK && asPoint != asComma:
			doubtful = text
		case pointOK && !commaOK:
			points++
		case commaOK && !pointOK:
			commas++
		}
	}
	switch {
	case commas > points:
		return ',', nil
	case points > 0:
		return '.', nil
	case doubtful == "":
		return 0, nil
	case strings.Contains(doubtful, ".") && delimiter != ';': // semicolons go with decimal commas
		return '.', nil
	}
	return 0, fmt.Errorf("%q may be a fraction or thousands: pass --time-format decimal-point or --time-format decimal-comma", doubtful)
}
