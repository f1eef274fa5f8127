package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/tplexdb/tplex/cmd/tplex/internal/app"
	"github.com/tplexdb/tplex/cmd/tplex/internal/commands"
	"github.com/tplexdb/tplex/cmd/tplex/internal/console"
)

// TestTheDocsShowWhatTheCommandsPrint runs the commands of each console block, as on
// a terminal of 80 columns, and compares what follows them. An ellipsis stands for any text.
func TestTheDocsShowWhatTheCommandsPrint(t *testing.T) {
	for _, page := range []string{"README.md", "docs/tutorial.md", "docs/recipes.md"} {
		t.Run(page, func(t *testing.T) {
			t.Chdir(t.TempDir())
			if err := os.CopyFS("testdata", os.DirFS(filepath.Join(root, "testdata"))); err != nil {
				t.Fatal(err)
			}
			text := strings.ReplaceAll(read(filepath.Join(root, page)), "\r\n", "\n")
			blocks := regexp.MustCompile("(?s)```console(\n.*?)\n```").FindAllStringSubmatch(text, -1)
			if len(blocks) == 0 {
				t.Fatal("it has no commands")
			}
			for _, block := range blocks {
				for _, step := range strings.Split(block[1], "\n$ ")[1:] {
					line, want, _ := strings.Cut(step, "\n")
					checkStep(t, line, want)
				}
			}
		})
	}
}

func checkStep(t *testing.T, line, want string) {
	_, args, _ := strings.Cut(line, "tplex ")
	words := regexp.MustCompile(`'[^']*'|\S+`).FindAllString(args, -1)
	for i, word := range words {
		words[i] = strings.Trim(word, "'")
	}
	var screen strings.Builder
	status := commands.Run(t.Context(), &app.App{Console: console.Console{Stdout: &screen, Stderr: &screen, Width: 80}}, words)
	got := strings.TrimSuffix(screen.String(), "\n")
	if pattern := "(?s)^" + strings.ReplaceAll(regexp.QuoteMeta(want), "…", ".*") + "$"; status != 0 || !regexp.MustCompile(pattern).MatchString(got) {
		t.Errorf("$ %s\n%s\n(status %d), but the page has\n%s", line, got, status, want)
	}
}
