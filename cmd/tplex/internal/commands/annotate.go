package commands

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/tplexdb/tplex/cmd/tplex/internal/app"
	"github.com/tplexdb/tplex/cmd/tplex/internal/reading"
)

func annotateCommand(a *app.App) *cobra.Command {
	var in reading.Flags
	c := a.Command(app.Spec{
		Use: "annotate", Args: []string{"DB", "FILE"}, Short: "Store attributes of the vertices, such as a class or a role",
		Long: `FILE has one row for each vertex. Its label is in the column named vertex, or else in the first, and every other
column is an attribute for --where and --show. New values replace old ones, and an empty cell removes one.
Without a header or --columns, the attributes are called column2, column3 and so on.`,
		Example: "tplex annotate study.tplex people.csv\ntplex annotate school.tplex pupils.txt --columns vertex,class,gender",
	}, func(ctx context.Context, args []string) error {
		if err := in.CheckForAttributes(a); err != nil {
			return err
		}
		return a.With(ctx, args[0], app.ToWrite, func(s app.Session) error { return reading.Annotate(ctx, a, s, args[1], in) })
	})
	in.AddForAttributes(c, "the `LIST` of column names in file order, with _ for one to skip (vertex,class,_)")
	return c
}
