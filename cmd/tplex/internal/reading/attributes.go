package reading

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/tplexdb/tplex/cmd/tplex/internal/app"
	"github.com/tplexdb/tplex/cmd/tplex/internal/console"
	"github.com/tplexdb/tplex/cmd/tplex/internal/failure"
	"github.com/tplexdb/tplex/input"
)

// CheckForAttributes finds wrong flags before any work. For attributes, --columns may hold any names.
func (in Flags) CheckForAttributes(a *app.App) error {
	in.Columns = ""
	return in.Check(a)
}

// Annotate stores the attributes in a file, and says what it stored.
func Annotate(ctx context.Context, a *app.App, s app.Session, path string, in Flags) error {
	o, err := in.options(a, s)
	if err != nil {
		return err
	}
	attributes, err := input.Attributes(ctx, path, o)
	if err != nil {
		return failure.FromFile(err)
	}
	names := slices.Sorted(maps.Keys(attributes))
	values := attributes[names[0]] // every attribute has an entry for each row
	known, err := countVertices(ctx, s, values)
	if err != nil {
		return err
	}
	if err := s.Annotate(ctx, attributes); err != nil {
		return failure.FromFile(err)
	}
	a.Say("stored %s for %d of the %s", strings.Join(names, ", "), known, console.Counted(s.Info.Vertices, "vertex"))
	if len(values) > known {
		a.Say("also kept for %s without contacts", console.Counted(int64(len(values)-known), "label"))
	}
	return nil
}

// countVertices returns how many of the labels that have a value also have contacts.
func countVertices(ctx context.Context, s app.Session, values map[string]string) (n int, err error) {
	for label, err := range s.Labels(ctx) {
		if err != nil {
			return 0, err
		}
		if _, has := values[label]; has {
			n++
		}
	}
	return n, nil
}
