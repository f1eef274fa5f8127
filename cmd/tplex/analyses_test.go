package main

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/tplexdb/tplex/cmd/tplex/internal/app"
	"github.com/tplexdb/tplex/cmd/tplex/internal/commands"
	"github.com/tplexdb/tplex/cmd/tplex/internal/flags"
	"github.com/tplexdb/tplex/cmd/tplex/internal/question"
)

func TestAnAnalysisAnswersAlikeFromFilesAndFromAnyDatabase(t *testing.T) {
	inOffice(t)
	tplex(t, "ingest bare office.csv")
	before := listing()
	for _, line := range []string{"companions --vertex Amara --limit 3", "companions --count", "missing --distinct", "stats", "stats --by day --timezone Asia/Tokyo --local"} {
		want := tplex(t, line+" db")
		for _, data := range []string{"db", "bare", "office.csv"} {
			if data == "office.csv" && strings.Contains(line, "timezone") { // which would also be the zone of the file
				continue
			}
			equal(t, line+" "+data, tplex(t, line+" --delta 10m "+data), want)
		}
	}
	equal(t, "below the floor", tplex(t, "missing db --delta 10m --min-size 3"), tplex(t, "missing office.csv --delta 10m --min-size 3"))
	if !slices.Equal(listing(), before) {
		t.Error("the files have changed")
	}
	for line, says := range map[string]string{
		"stats bare":              "Or add --delta D",
		"missing db --min-size 3": "tplex enumerate db --delta 10m --k 2 --min-size 3",
	} {
		expect(t, line, 1, says)
	}
	for line, says := range map[string]string{
		"stats office.csv":                               "--delta is missing",
		"stats absent.csv --delta 10m --bins 0":          "--bins",
		"stats absent.csv --delta 10m --by day --bins 3": "--by cannot be combined with --bins",
		"missing db --columns u,v,time":                  "--columns says how to read contact files",
	} {
		expect(t, line, 2, says)
	}
}

func TestRoutesTakeTheFiltersOfTheCommands(t *testing.T) {
	var c cobra.Command
	flags.AddSearch(&c)
	flags.AddFilters(&c, "")
	flags.AddSort(&c)
	flags.AddLimit(&c, "")
	flags.AddAnyTie(&c)
	names := map[bool][]string{}
	c.Flags().VisitAll(func(f *pflag.Flag) { names[isRepeatable(f)] = append(names[isRepeatable(f)], f.Name) })
	equalSets(t, "parameters with one value", question.Single, names[false])
	equalSets(t, "parameters with many", question.Repeated, names[true])
}

func TestPythonKnowsEveryCommandAndRepeatableFlag(t *testing.T) {
	code := ""
	for _, path := range must(filepath.Glob(filepath.Join(root, "python/tplex/*.py"))) {
		code += read(path)
	}
	page := read(filepath.Join(root, "docs/python.md"))
	var repeatable []string
	for _, c := range commands.Root(new(app.App)).Commands() {
		if !strings.Contains(code, "def "+c.Name()+"(") || !strings.Contains(code, `Call("`+c.Name()+`"`) {
			t.Errorf("Python cannot run %s", c.Name())
		}
		if c.GroupID != commands.AnalysesGroup && !strings.Contains(page, "`"+c.Name()) {
			t.Errorf("docs/python.md lacks %s", c.Name())
		}
		c.Flags().VisitAll(func(f *pflag.Flag) {
			if isRepeatable(f) && f.Name != "delta" { // only profile takes several
				repeatable = append(repeatable, `"`+strings.ReplaceAll(f.Name, "-", "_")+`"`)
			}
		})
	}
	known := regexp.MustCompile(`REPEATABLE = \{(.*)\}`).FindStringSubmatch(code)[1]
	equalSets(t, "REPEATABLE in Python", strings.Split(known, ", "), repeatable)
}

func isRepeatable(f *pflag.Flag) bool {
	_, isList := f.Value.(pflag.SliceValue)
	return isList
}

func equalSets(t *testing.T, what string, got, want []string) {
	t.Helper()
	sorted := func(names []string) string {
		return strings.Join(slices.Compact(slices.Sorted(slices.Values(names))), " ")
	}
	equal(t, what, sorted(got), sorted(want))
}
