// Catalogue writes what is made from the catalogue of analyses: their Python functions, and their table in the manual.
//
//	go generate ./analysis
package main

import (
	"fmt"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/tplexdb/tplex/analysis"
	"github.com/tplexdb/tplex/internal/catalogue"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: catalogue REPOSITORY")
	}
	files, err := generate(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	for path, content := range files {
		if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
			log.Fatal(err)
		}
	}
}

// tableInManual matches the table of analyses, which is the only one that begins with that word.
var tableInManual = regexp.MustCompile(`(?m)^\| analysis \|.*\n(\|.*\n)*`)

// generate returns the content that each generated file should have, by its path.
func generate(repository string) (map[string]string, error) {
	manualPath := filepath.Join(repository, "docs/commands.md")
	manual, err := os.ReadFile(manualPath)
	if err != nil {
		return nil, err
	}
	if !tableInManual.Match(manual) {
		return nil, fmt.Errorf("%s has no table of analyses", manualPath)
	}
	return map[string]string{
		manualPath: tableInManual.ReplaceAllLiteralString(string(manual), manualTable(analysis.Catalogue())),
		filepath.Join(repository, "python/tplex/_analyses.py"): pythonModule(analysis.Catalogue()),
	}, nil
}

func manualTable(entries []catalogue.Entry) string {
	table := "| analysis | what it does | its own flags | fields |\n| --- | --- | --- | --- |\n"
	for _, e := range entries {
		var flags []string
		for _, o := range ownOptions(e) {
			flags = append(flags, fmt.Sprintf("`--%s`: %s", o.Name, strings.ReplaceAll(o.Help, "|", `\|`)))
		}
		table += fmt.Sprintf("| `tplex %s FILE...` | %s | %s | %s |\n", e.Name, e.Summary, strings.Join(flags, "<br>"), describeFields(e, "`"))
	}
	return table
}

// ownOptions leaves out those that stand for common parameters.
func ownOptions(e catalogue.Entry) []catalogue.Option {
	return slices.DeleteFunc(slices.Clone(e.Options), func(o catalogue.Option) bool {
		_, isCommon := o.Value.(catalogue.Given)
		return isCommon || o.Name == "timezone"
	})
}

// describeFields lists the columns of an analysis, and again for each switch that changes them.
func describeFields(e catalogue.Entry, quote string) string {
	fields := func() string {
		var names []string
		for _, h := range e.Table().Headers {
			names = append(names, quote+h.Name+quote)
		}
		return strings.Join(names, ", ")
	}
	usual := fields()
	text := usual
	for _, o := range e.Options {
		on, isSwitch := o.Value.(catalogue.Switch)
		if given, ok := o.Value.(catalogue.Given); ok {
			on, isSwitch = catalogue.Switch(given), true
		}
		if !isSwitch {
			continue
		}
		*on.To = true
		if other := fields(); other != usual {
			text += fmt.Sprintf("; with %s--%s%s: %s", quote, o.Name, quote, other)
		}
		*on.To = false
	}
	return text
}
