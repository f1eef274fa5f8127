package input

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/input/internal/files"
	"github.com/tplexdb/tplex/input/internal/keep"
	"github.com/tplexdb/tplex/input/internal/labels"
	"github.com/tplexdb/tplex/input/internal/layout"
	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/input/internal/text"
	"github.com/tplexdb/tplex/input/internal/times"
	"github.com/tplexdb/tplex/internal/calendar"
	"github.com/tplexdb/tplex/internal/machine"
	"github.com/tplexdb/tplex/internal/pairing"
)

// settings are Options with their text parsed and their defaults filled in.
type settings struct {
	Options
	layout     layout.Options
	text       text.Options
	conditions []keep.Condition
	origin     *time.Time
}

func (o Options) parse() (*settings, error) {
	s := &settings{Options: o, layout: layout.Options{Static: o.Static, HasDistance: o.Distance != 0, HasPlace: o.Place != ""}}
	s.MaxCrowd = cmp.Or(o.MaxCrowd, pairing.DefaultMaxCrowd)
	for _, step := range []func() error{s.check, s.parseText, s.parseHeader, s.parseTimes, s.parseConditions, s.parseColumns} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return s, nil
}

func (s *settings) check() error {
	switch {
	case min(s.TimeUnit, s.Resolution, s.Stay) < 0:
		return fmt.Errorf("--time-unit, --resolution and --stay must be positive, not %v", min(s.TimeUnit, s.Resolution, s.Stay))
	case s.Distance != 0 && !pairing.Space{Distance: s.Distance}.IsValid():
		return fmt.Errorf("--distance must be a positive number, not %v", s.Distance)
	case s.MaxCrowd < 2:
		return fmt.Errorf("--max-crowd must be at least 2, not %d", s.MaxCrowd)
	case s.Memory < 0 || s.Workers < 0:
		return errors.New("--memory and --workers must not be negative")
	case s.Static && (s.Stay != 0 || s.ExclusiveEnd || s.Resolution != 0 || s.TimeFormat != ""):
		return errors.New("--static reads no times, so it goes without --stay, --end, --resolution and --time-format")
	case s.Static && (s.OpenEnd != "" || s.Origin != ""):
		return errors.New("--static reads no times, so it goes without --open-end and --origin")
	case s.Place != "" && !table.IsOneOf(s.Place, "one file folder"):
		return fmt.Errorf("--place is one, file or folder, not %q: a column of places is named in --columns", s.Place)
	case s.Place != "" && s.Distance != 0:
		return errors.New("--place and --distance exclude each other")
	case slices.Contains(s.IgnoreVertices, ""):
		return errors.New("--ignore-vertex needs a label; an empty cell is no vertex anyway")
	case s.TimeUnit != 0 && s.Resolution != 0 && s.Database == nil:
		return times.CheckClock(db.Clock{Unit: s.TimeUnit, Tick: s.Resolution})
	}
	return nil
}

// disagree returns the error for an option that is set both as text and by its typed twin, to different values.
func disagree(text, typed string) error {
	return fmt.Errorf("the options %s and %s disagree: set only one of them", text, typed)
}

func (s *settings) parseText() (err error) {
	if s.text.Charset, err = text.ParseCharset(s.Encoding); err != nil {
		return err
	}
	if s.layout.ListSeparator, err = labels.ParseSeparator(s.ListSeparator); err != nil {
		return err
	}
	if s.Delimiter == "" && s.CellSeparator != 0 {
		s.Delimiter = string(s.CellSeparator)
	}
	s.text.Delimiter, err = text.ParseDelimiter(s.Delimiter)
	if err == nil && s.CellSeparator != 0 && s.CellSeparator != rune(s.text.Delimiter) {
		return disagree("Delimiter", "CellSeparator")
	}
	return err
}

func (s *settings) parseHeader() error {
	s.layout.Header = s.Header
	if s.HasHeader != nil {
		s.layout.Header = map[bool]string{true: "yes", false: "no"}[*s.HasHeader]
	}
	switch s.Header {
	case "":
	case "yes", "no":
		if s.Header != s.layout.Header {
			return disagree("Header", "HasHeader")
		}
	default:
		return fmt.Errorf("--header is yes or no, not %q", s.Header)
	}
	return nil
}

func (s *settings) parseColumns() (err error) {
	if s.layout.Events, err = layout.ParseEvents(s.EventWords); err != nil {
		return err
	}
	switch names := s.Roles.byRole(); {
	case len(names) == 0:
		s.layout.Columns, err = layout.ParseFlag(s.Columns, &s.layout)
	case s.Columns == "":
		s.layout.Columns, err = layout.NamedColumns(names, &s.layout)
	default:
		return errors.New("the options Columns and Roles exclude each other")
	}
	if err == nil && s.layout.Columns.ByName() && s.layout.Header == "no" {
		return errors.New("--columns names header cells, but --header is no: list the columns, as in u,v,time")
	}
	return err
}

func (s *settings) parseTimes() error {
	named, err := calendar.Zone(s.Timezone)
	if err != nil {
		return fmt.Errorf("--timezone %w", err)
	}
	s.Zone = cmp.Or(s.Zone, named)
	if s.Timezone != "" && s.Zone.String() != named.String() {
		return disagree("Timezone", "Zone")
	}
	if s.Origin != "" {
		origin, err := calendar.Instant(s.Origin, s.Zone)
		if err != nil {
			return fmt.Errorf("--origin %q is no date such as 2013-12-02 or 2013-12-02T08:00", s.Origin)
		}
		s.origin = &origin
	}
	s.layout.Format, err = times.ParseFormat(s.TimeFormat, s.Zone)
	return err
}

func (s *settings) parseConditions() error {
	for _, text := range s.Keep {
		condition, err := keep.Parse(text, s.Zone)
		if err != nil {
			return err
		}
		s.conditions = append(s.conditions, condition)
		s.layout.Kept = append(s.layout.Kept, condition.Column)
	}
	return nil
}

// unusedNames warns of the words in a --columns list that nothing refers to, since they may be misspelled roles.
func (s *settings) unusedNames() (warnings []string) {
	for _, name := range s.layout.Columns.OtherNames() {
		if !slices.ContainsFunc(s.conditions, func(c keep.Condition) bool { return strings.EqualFold(c.Column, name) }) {
			warnings = append(warnings, fmt.Sprintf("%q in --columns is no role and no --keep names it, so its column was not read", name))
		}
	}
	return warnings
}

// workers returns how many goroutines parse text. Each takes a few MiB.
func (s *settings) workers() int {
	return min(cmp.Or(s.Workers, machine.CPUs()), int(s.memoryBudget()>>22))
}

// memoryBudget returns the bytes for each of the four things that reading holds: sightings, contacts with an exclusive end,
// and the spellings of vertices and of places. Together they take the third of the memory that an ingest leaves free.
func (s *settings) memoryBudget() int64 {
	const enough = 48 << 20
	if s.Memory == 0 {
		return enough
	}
	return min(s.Memory/12, enough)
}

func (s *settings) files() files.Options {
	return files.Options{Text: s.text, Memory: s.Memory, TempDir: s.TempDir, Stdin: s.Stdin, Progress: s.Progress, Opened: s.Opened}
}

// contactFiles returns how to open files of contacts.
func (s *settings) contactFiles() files.Options {
	o := s.files()
	o.Text.MinWidth, o.Text.Paths = s.layout.MinWidth(), s.layout.DottedNames()
	if !s.Static {
		o.Text.IsTime = s.layout.Format.Resembles
	}
	return o
}

// vertexFiles returns how to open a file of attributes.
func (s *settings) vertexFiles() files.Options {
	o := s.files()
	o.Vertices = true
	o.Text.MinWidth = layout.VertexWidth
	return o
}

// label returns the label that the text of a cell stands for.
func (s *settings) label(text string) string {
	if s.FoldCase {
		return labels.Fold(text)
	}
	return labels.Normal(text)
}
