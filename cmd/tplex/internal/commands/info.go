package commands

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/tplexdb/tplex/cmd/tplex/internal/app"
	"github.com/tplexdb/tplex/cmd/tplex/internal/console"
	"github.com/tplexdb/tplex/cmd/tplex/internal/flags"
	"github.com/tplexdb/tplex/cmd/tplex/internal/output"
	"github.com/tplexdb/tplex/cmd/tplex/internal/results"
	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/pairing"
)

func infoCommand(a *app.App) *cobra.Command {
	var out results.Destination
	c := a.Command(app.Spec{
		Use: "info", Args: []string{"DB"}, Short: "Describe a database and its result sets",
		Example: "tplex info study.tplex\ntplex info study.tplex --format json",
	}, func(ctx context.Context, args []string) error {
		if err := out.Check(a, args...); err != nil {
			return err
		}
		return a.With(ctx, args[0], app.ToRead, func(s app.Session) error {
			attributes, err := s.Attributes(ctx)
			if err != nil {
				return err
			}
			names := slices.Sorted(maps.Keys(attributes))
			if out.Format != output.JSON {
				return out.WriteText(a, infoText(s, names))
			}
			out.WarnOfLongTimes(a, s)
			text, err := json.MarshalIndent(infoJSONOf(s, names), "", "  ")
			if err != nil {
				return err
			}
			return out.WriteText(a, string(text)+"\n")
		})
	})
	out.Add(c, "table", output.Table, output.JSON)
	flags.AddLocal(c)
	return c
}

func kindOfTimes(clock db.Clock) string {
	if clock.Dates {
		return "dates"
	}
	return "numbers"
}

func infoText(s app.Session, attributes []string) string {
	info := s.Info
	var b strings.Builder
	line := func(name, format string, args ...any) {
		fmt.Fprintf(&b, "%-12s%s\n", name, fmt.Sprintf(format, args...))
	}
	line("vertices", "%s", humanize.Comma(info.Vertices))
	line("pairs", "%s", humanize.Comma(info.Pairs))
	line("contacts", "%s", humanize.Comma(info.Contacts))
	if info.Contacts > 0 {
		line("first", "%s", s.Clock.FormatTime(info.First))
		line("last", "%s", s.Clock.FormatTime(info.Last))
	}
	if info.Sightings > 0 {
		line("sightings", "%s of %s, from %s to %s", humanize.Comma(info.Sightings), console.Counted(info.Sighted, "vertex"),
			s.Clock.FormatTime(info.FirstSeen), s.Clock.FormatTime(info.LastSeen))
	}
	if info.Distance > 0 {
		line("distance", "%v", pairing.Space{Distance: info.Distance, Degrees: info.Degrees})
	}
	line("times", "%s, with unit %v and tick %v", kindOfTimes(info.Clock), info.Clock.Unit, info.Clock.Tick)
	if len(attributes) > 0 {
		line("attributes", "%s", output.Plain(strings.Join(attributes, ", ")))
	}
	line("file", "%s, format %d", humanize.IBytes(uint64(info.Bytes)), info.Format)
	for _, set := range info.ResultSets {
		state := ""
		if set.State != db.Current {
			state = fmt.Sprintf(" (%s: work is pending; run %s)", set.State, s.FinishCommand(set))
		}
		line("result set", "%s: %s%s", s.SearchFlags(set.Params), console.Counted(set.Stored, "plex"), state)
		if next := set.Replacement; next != nil {
			line("", "its replacement is unfinished, after %s", console.Counted(next.Stored, "plex"))
			line("", "to finish it: %s", s.FinishCommand(*next))
			line("", "to give it up: %s", s.DropCommand(*next))
		}
	}
	if len(info.ResultSets) == 0 {
		line("result sets", "none")
	}
	return b.String()
}

type infoJSON struct {
	Vertices   int64           `json:"vertices"`
	Pairs      int64           `json:"pairs"`
	Contacts   int64           `json:"contacts"`
	First      json.RawMessage `json:"first"`
	Last       json.RawMessage `json:"last"`
	Times      string          `json:"times"`
	Unit       string          `json:"unit"`
	Tick       string          `json:"tick"`
	Attributes []string        `json:"attributes"`
	Format     int             `json:"format"`
	Bytes      int64           `json:"bytes"`
	ResultSets []resultSetJSON `json:"result_sets"`
	Sightings  *sightingsJSON  `json:"sightings,omitempty"`
}

type sightingsJSON struct {
	Count    int64           `json:"count"`
	Vertices int64           `json:"vertices"`
	First    json.RawMessage `json:"first"`
	Last     json.RawMessage `json:"last"`
	Distance float64         `json:"distance,omitempty"`
	Degrees  bool            `json:"degrees,omitempty"`
}

type resultSetJSON struct {
	Delta       json.RawMessage `json:"delta"`
	K           int             `json:"k"`
	Pad         bool            `json:"pad"`
	MinSize     int             `json:"min_size"`
	MinDuration json.RawMessage `json:"min_duration"`
	Stored      int64           `json:"stored"`
	State       db.State        `json:"state"`
	Replacement *resultSetJSON  `json:"replacement,omitempty"`
}

func resultSetJSONOf(set db.ResultSet, clock output.Clock) resultSetJSON {
	body := resultSetJSON{
		Delta: clock.AppendDuration(nil, set.Delta), K: set.K, Pad: set.Pad,
		MinSize: set.MinSize, MinDuration: clock.AppendDuration(nil, set.MinDuration),
		Stored: set.Stored, State: set.State,
	}
	if set.Replacement != nil {
		body.Replacement = new(resultSetJSONOf(*set.Replacement, clock))
	}
	return body
}

func infoJSONOf(s app.Session, attributes []string) infoJSON {
	info := s.Info
	body := infoJSON{
		Vertices: info.Vertices, Pairs: info.Pairs, Contacts: info.Contacts,
		Times: kindOfTimes(info.Clock), Unit: info.Clock.Unit.String(), Tick: info.Clock.Tick.String(),
		Attributes: append([]string{}, attributes...), Format: info.Format, Bytes: info.Bytes,
		ResultSets: []resultSetJSON{},
	}
	if info.Contacts > 0 {
		body.First = s.Clock.AppendJSONTime(nil, info.First)
		body.Last = s.Clock.AppendJSONTime(nil, info.Last)
	}
	if info.Sightings > 0 {
		body.Sightings = &sightingsJSON{
			Count: info.Sightings, Vertices: info.Sighted, Distance: info.Distance, Degrees: info.Degrees,
			First: s.Clock.AppendJSONTime(nil, info.FirstSeen), Last: s.Clock.AppendJSONTime(nil, info.LastSeen),
		}
	}
	for _, set := range info.ResultSets {
		body.ResultSets = append(body.ResultSets, resultSetJSONOf(set, s.Clock))
	}
	return body
}
