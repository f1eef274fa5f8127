package main

import (
	"bufio"
	"context"
	"io"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/tplexdb/tplex/cmd/tplex/internal/app"
	"github.com/tplexdb/tplex/cmd/tplex/internal/commands"
	"github.com/tplexdb/tplex/cmd/tplex/internal/console"
)

// serving runs tplex serve with some plain words until stop is called, and returns a function that asks a route.
func serving(t *testing.T, line string) (ask func(route string) string, stop func()) {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	printed, stdout := io.Pipe()
	var stderr strings.Builder
	status := make(chan int, 1)
	go func() {
		status <- commands.Run(ctx, &app.App{Console: console.Console{Stdout: stdout, Stderr: &stderr}}, strings.Fields("serve --listen 127.0.0.1:0 "+line))
		_ = stdout.Close()
	}()
	stop = func() {
		cancel()
		if status := <-status; status != 0 {
			t.Fatalf("tplex serve %s: status %d: %s", line, status, &stderr)
		}
	}
	address, err := bufio.NewReader(printed).ReadString('\n')
	if err != nil {
		stop()
	}
	ask = func(route string) string {
		response := must(http.Get(strings.TrimSpace(address) + "api/" + route))
		defer response.Body.Close()
		return string(must(io.ReadAll(response.Body)))
	}
	return ask, stop
}

func TestServeAnswersAsFindDoesAndLeavesNoTrace(t *testing.T) {
	inOffice(t)
	before := listing()
	for _, data := range []string{"office.csv --resolution 1m", "db"} {
		ask, stop := serving(t, data+" --delta 20m --k 1 --temp-dir .")
		got := ask("download?format=tsv&delta=20m&distinct=true&without=Noor&sort=person-time")
		stop()
		equal(t, data, got, tplex(t, "find "+data+" --delta 20m --k 1 --distinct --without Noor --sort person-time"))
		if !slices.Equal(listing(), before) {
			t.Errorf("serve %s changed or left a file", data)
		}
	}
}

func TestServeReadsEveryShapeThatFindReads(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "edges.csv", "u,v\na,b\nB,c\nc,a\nc,NA\na,NA\nb,NA\n")
	write(t, "rooms.csv", "time,who,room\n1,a,x\n2,b,x\n3,c,x\n3,d,y\n")
	for _, flags := range []string{
		"edges.csv --static --fold-case --ignore-vertex NA --k 1",
		"rooms.csv --columns time,u,place --stay 10 --delta 1 --k 1",
	} {
		ask, stop := serving(t, flags)
		got := ask("download?format=tsv")
		stop()
		equal(t, flags, got, tplex(t, "find "+flags))
		if strings.Count(got, "\n") != 2 {
			t.Errorf("%s: want one group, got %s", flags, got)
		}
	}
}

func TestServeStartsThePageOnItsFlags(t *testing.T) {
	inOffice(t)
	ask, stop := serving(t, "office.csv --attributes people.csv --delta 10m --vertex Amara --timezone Asia/Tokyo --local")
	info := ask("info")
	stop()
	for _, want := range []string{`"start":"delta=600\u0026k=2\u0026local=true\u0026vertex=Amara"`, `"timezone":"Asia/Tokyo"`, `"team":[`, `"first":"2025-03-`} {
		if !strings.Contains(info, want) {
			t.Errorf("%s lacks %s", info, want)
		}
	}
}

func TestServeRefusesWrongFlagsBeforeItServes(t *testing.T) {
	inOffice(t)
	const serve = "serve --listen 127.0.0.1:0 "
	expect(t, serve+"db --attributes people.csv", 2, "tplex annotate db")
	expect(t, serve+"db --delimiter tab", 2, "db is a database")
	expect(t, serve+"office.csv --attributes people.csv --bad-rows people.csv", 2, "would replace")
	expect(t, serve+"office.csv --attributes nobody.csv", 1, "nobody.csv")
	expect(t, serve+"office.csv --delta 10m --max-plexes 3", 1, "--max-plexes")
	expect(t, "serve db --listen 9000", 2, "HOST:PORT")
}
