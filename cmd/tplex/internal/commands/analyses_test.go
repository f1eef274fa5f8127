package commands

import (
	"context"
	"fmt"
	"io"
	"iter"
	"strings"
	"testing"

	"github.com/tplexdb/tplex/cmd/tplex/internal/app"
	"github.com/tplexdb/tplex/cmd/tplex/internal/console"
	"github.com/tplexdb/tplex/cmd/tplex/internal/output"
	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/catalogue"
	"github.com/tplexdb/tplex/internal/catalogue/column"
)

// echoEntry returns an analysis whose two rows tell what it was given.
func echoEntry(input catalogue.Input, sorts bool) catalogue.Entry {
	var vertex string
	echo := func(_ context.Context, sel *db.Selection, vertex string) iter.Seq2[string, error] {
		p, f := sel.Params(), sel.Filter()
		told := fmt.Sprintf("k=%d size=%d window=%t members=%v sort=%d limit=%d option=%s", p.K, p.MinSize, f.From != nil, f.Vertices, f.Sort, f.Limit, vertex)
		return output.Each([]string{told, "more"})
	}
	e := catalogue.Entry{Name: "echo", Input: input, Noun: "rows", Sorts: sorts, Table: func() column.Table {
		return column.TableOf(echo, vertex, column.Text("told", func(row string) string { return row }))
	}}
	if !input.NeedsPlexes() {
		e.Options = []catalogue.Option{{Name: "vertex", Value: catalogue.Text{To: &vertex}}}
	}
	return e
}

func TestAnAnalysisGetsWhatItsEntryAsksFor(t *testing.T) {
	for _, c := range []struct {
		input       catalogue.Input
		sorts       bool
		flags, want string
	}{
		{catalogue.Contacts, false, "--vertex a --from 1 --limit 1", "k=0 size=0 window=true members=[] sort=0 limit=0 option=a"},
		{catalogue.Contacts, false, "--delta 1", "unknown flag: --delta"},
		{catalogue.Contacts, false, "--vertex a --vertex b", "--vertex: it takes one value, not 2"},
		{catalogue.ContactsAndPlexes, false, "--limit 1", "k=0 size=0 window=false members=[] sort=0 limit=0 option="},
		{catalogue.ContactsAndPlexes, false, "--delta 1 --min-size 3 --limit 1", "k=2 size=3 window=false members=[] sort=0 limit=0 option="},
		{catalogue.Plexes, true, "--delta 1 --vertex a --sort size --limit 1", "k=2 size=5 window=false members=[a] sort=1 limit=1 option=\nmore"},
		{catalogue.Plexes, false, "--delta 1 --sort size", "unknown flag: --sort"},
	} {
		var out strings.Builder
		a := &app.App{Stdin: strings.NewReader("time,u,v\n1,a,b\n2,b,c\n"), Console: console.Console{Stdout: &out, Stderr: io.Discard}}
		command := (&analysisCommand{Entry: echoEntry(c.input, c.sorts), app: a}).command()
		command.SetArgs(append(strings.Fields(c.flags), "-"))
		command.SilenceErrors, command.SilenceUsage = true, true
		if err := command.ExecuteContext(t.Context()); err != nil {
			out.WriteString(err.Error())
		}
		if got := strings.TrimSpace(strings.TrimPrefix(out.String(), "told")); got != c.want {
			t.Errorf("input %d, %s:\n got %s\nwant %s", c.input, c.flags, got, c.want)
		}
	}
}
