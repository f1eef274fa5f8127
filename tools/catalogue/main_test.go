package main

import (
	"os"
	"strings"
	"testing"

	"github.com/tplexdb/tplex/internal/catalogue"
	"github.com/tplexdb/tplex/internal/catalogue/column"
)

func TestTheGeneratedFilesAreCurrent(t *testing.T) {
	files, err := generate("../..")
	if err != nil {
		t.Fatal(err)
	}
	for path, want := range files {
		if got, err := os.ReadFile(path); err != nil || string(got) != want {
			t.Errorf("%s is out of step with the catalogue (%v): run go generate ./analysis", path, err)
		}
	}
}

func TestOptionsAndTheirColumnsAreDescribed(t *testing.T) {
	var (
		vertex string
		long   bool
	)
	e := catalogue.Entry{
		Name: "stays", Summary: "List stays", Positional: []string{"vertex", "delta"},
		Options: []catalogue.Option{
			{Name: "long", Value: catalogue.Switch{To: &long}, Help: "one row a day"},
			{Name: "vertex", Value: catalogue.Text{To: &vertex}, Help: "those of `V`"},
		},
		Table: func() column.Table {
			if long {
				return column.Table{Headers: []column.Header{{Name: "day"}}}
			}
			return column.Table{Headers: []column.Header{{Name: "days"}}}
		},
	}
	for text, want := range map[string]string{
		manualTable([]catalogue.Entry{e}): "| `--long`: one row a day<br>`--vertex`: those of `V` | `days`; with `--long`: `day` |",
		pythonFunctionOf(e):               "vertex: object | None = None, delta: _call.Duration | None = None, *, long: bool | None = None, **flags",
	} {
		if !strings.Contains(strings.Join(strings.Fields(text), " "), want) {
			t.Errorf("%s\nlacks %s", text, want)
		}
	}
}
