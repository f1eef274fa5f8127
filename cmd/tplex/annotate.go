package main

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tplexdb/tplex/input"
)

func (a *app) annotateCommand() *cobra.Command {
	var in inputFlags
	c := a.command(spec{
		use: "annotate", args: []string{"DB", "FILE"}, short: "Store attributes of the vertices, such as a class or a role",
		long: `FILE has one row for each vertex. Its label is in the column named vertex, or else in the first, and every other
column is an attribute for --where and --show. New values replace old ones, and an empty cell removes one.
Without a header or --columns, the attributes are called column2, column3 and so on.`,
		example: "tplex annotate study.tplex people.csv\ntplex annotate school.tplex pupils.txt --columns vertex,class,gender",
	}, func(ctx context.Context, args []string) error {
		if err := in.checkForTable(a); err != nil {
			return err
		}
		return a.with(ctx, args[0], toWrite, func(s session) error { return a.annotate(ctx, s, args[1], in) })
	})
	in.addForTable(c, "the `LIST` of column names in file order, with _ for one to skip (vertex,class,_)")
	return c
}

// checkForTable finds wrong flags before any work. For a table, --columns may hold any names.
func (in inputFlags) checkForTable(a *app) error {
	in.Columns = ""
	return in.check(a)
}

// annotate stores the attributes in a file, and says what it stored.
func (a *app) annotate(ctx context.Context, s session, path string, in inputFlags) error {
	o, err := in.options(a, s)
	if err != nil {
		return err
	}
	attributes, err := input.Attributes(ctx, path, o)
	if err != nil {
		return fromFile(err)
	}
	names := slices.Sorted(maps.Keys(attributes))
	values := attributes[names[0]] // every attribute has an entry for each row
	known, err := countVertices(ctx, s, values)
	if err != nil {
		return err
	}
	if err := s.Annotate(ctx, attributes); err != nil {
		return fromFile(err)
	}
	a.say("stored %s for %d of the %s", strings.Join(names, ", "), known, counted(s.info.Vertices, "vertex"))
	if len(values) > known {
		a.say("also kept for %s without contacts", counted(int64(len(values)-known), "label"))
	}
	return nil
}

// countVertices returns how many of the labels that have a value also have contacts.
func countVertices(ctx context.Context, s session, values map[string]string) (n int, err error) {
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
