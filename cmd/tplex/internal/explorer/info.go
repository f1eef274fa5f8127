package explorer

import (
	"context"

	"github.com/tplexdb/tplex/cmd/tplex/internal/explorer/source"
	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/shell"
)

type infoBody struct {
	Name       string              `json:"name"`
	ShellName  string              `json:"shell_name,omitempty"` // if a command line must spell it otherwise
	Vertices   int64               `json:"vertices"`
	Contacts   int64               `json:"contacts"`
	First      string              `json:"first"`
	Last       string              `json:"last"`
	Dates      bool                `json:"dates"`
	Unit       int64               `json:"unit_ns,string"`
	Tick       int64               `json:"tick_ns,string"`
	ResultSets []resultSet         `json:"result_sets"`
	Attributes map[string][]string `json:"attributes"`
	Colour     string              `json:"colour"`
	Calendar   bool                `json:"calendar"`
	Timezone   string              `json:"timezone"`
	Offsets    []offset            `json:"offsets"`
	Temporary  bool                `json:"temporary"`
	MaxPlexes  int64               `json:"max_plexes"`
	Start      string              `json:"start"`
}

type resultSet struct {
	Delta       string   `json:"delta"`
	K           int      `json:"k"`
	Pad         bool     `json:"pad"`
	MinSize     int      `json:"min_size"`
	MinDuration string   `json:"min_duration"`
	State       db.State `json:"state"`
	Temporary   bool     `json:"temporary"`
}

func formatSet(s source.Set, clock db.Clock) resultSet {
	return resultSet{
		Delta: string(clock.AppendDuration(nil, s.Delta)), K: s.K, Pad: s.Pad,
		MinSize: s.MinSize, MinDuration: string(clock.AppendDuration(nil, s.MinDuration)),
		State: s.State, Temporary: s.Temporary,
	}
}

func info(ctx context.Context, r *request) (infoBody, error) {
	zone, err := r.query.Zone()
	if err != nil {
		return infoBody{}, err
	}
	attributes, err := r.data.DB.Attributes(ctx)
	if err != nil {
		return infoBody{}, err
	}
	about := r.data.Info
	body := infoBody{
		Name: r.options.Name, Vertices: about.Vertices, Contacts: about.Contacts,
		First: r.formatTime(about.First), Last: r.formatTime(about.Last),
		Dates: about.Clock.Dates, Unit: int64(about.Clock.Unit), Tick: int64(about.Clock.Tick),
		ResultSets: []resultSet{}, Attributes: commonValues(attributes),
		Calendar: about.OnCalendar(), Timezone: zone.String(), Offsets: []offset{},
		Temporary: r.options.Source.IsTemporary(), MaxPlexes: r.options.MaxPlexes, Start: r.options.Start,
	}
	if body.Colour, err = mostTellingAttribute(ctx, r.data.DB, attributes, body.Attributes); err != nil {
		return infoBody{}, err
	}
	if quoted := shell.QuotePath(body.Name); quoted != body.Name {
		body.ShellName = quoted
	}
	if body.Calendar {
		body.Offsets = offsets(zone, about.Clock.Time(about.First), about.Clock.Time(about.Last))
	}
	for _, set := range r.data.Sets {
		body.ResultSets = append(body.ResultSets, formatSet(set, about.Clock))
	}
	return body, nil
}
