package main

import (
	"encoding/json"
	"encoding/xml"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// withAVisitor makes a database in which four people meet from 0 to 9. A fifth joins them at 2, and from 5 to 6.
func withAVisitor(t *testing.T) {
	text := "start,end,u,v\n"
	for i, u := range "abcd" {
		text += fmt.Sprintf("2,2,%c,e\n5,6,%c,e\n", u, u)
		for _, v := range "abcd"[:i] {
			text += fmt.Sprintf("0,9,%c,%c\n", u, v)
		}
	}
	withContacts(t, text)
}

const ofTheVisit = "gatherings db --delta 0 --k 1 "

func TestAGatheringInEachFormat(t *testing.T) {
	withAVisitor(t)
	id := column(tplex(t, "find db --delta 0 --k 1 --without e"), 0)[0]
	equal(t, "the row", strings.Fields(tplex(t, ofTheVisit+"--vertex e --format csv"))[1], id+",0,9,4,a|b|c|d,e,0,9")
	equal(t, "the count", tplex(t, ofTheVisit+"--count"), "1\n")
	equal(t, "the roles", strings.Join(column(tplex(t, ofTheVisit+"--long"), 2), " "), "member member member member visitor visitor")

	write(t, "roles.csv", "vertex,job\na,chair\ne,guest\n")
	tplex(t, "annotate db roles.csv")
	_, summary, _ := strings.Cut(onTerminal(t, ofTheVisit+"--show job").stdout, "heuristic.\n\n")
	equal(t, "the summary", summary, "0 to 9 (9)  id "+id+"\n   4 members   a (chair), b (-), c (-), d (-)\n   1 visitor   e (guest)\n")

	var hypergraph struct {
		Incidences []struct {
			Node  string
			Attrs struct {
				Role  string
				Stays []struct{ Start, End int }
			}
		}
	}
	if err := json.Unmarshal([]byte(tplex(t, ofTheVisit+"--format hif")), &hypergraph); err != nil {
		t.Fatal(err)
	}
	equal(t, "the incidences", fmt.Sprint(hypergraph.Incidences[3:]), "[{d {member [{0 9}]}} {e {visitor [{2 2} {5 6}]}}]")

	var graph struct {
		Nodes []struct {
			Label  string `xml:"label,attr"`
			Spells []struct {
				Start int `xml:"start,attr"`
				End   int `xml:"end,attr"`
			} `xml:"spells>spell"`
		} `xml:"graph>nodes>node"`
	}
	tplex(t, ofTheVisit+"--output visit.gexf")
	if err := xml.Unmarshal([]byte(read("visit.gexf")), &graph); err != nil {
		t.Fatal(err)
	}
	equal(t, "the nodes", fmt.Sprint(graph.Nodes[3:]), "[{d [{0 9}]} {e [{2 2} {5 6}]}]")

	equal(t, "with any overlap", tplex(t, ofTheVisit+"--max-overlap 1 --vertex a --min-duration 5 --count"), "1\n")
	expect(t, ofTheVisit+"--distinct", 2, "--max-overlap")
	expect(t, ofTheVisit+"--measure --format hif", 2, "--measure adds columns")
}

func TestAHundredVisitorsTakeAFewLines(t *testing.T) {
	text := "start,end,u,v\n0,999,a,b\n0,999,a,c\n0,999,b,c\n"
	for i := range 100 {
		for _, host := range "abc" {
			text += fmt.Sprintf("%d,%d,%c,visitor%02d\n", 5*i, 5*i+1, host, i)
		}
	}
	withContacts(t, text)
	summary := onTerminal(t, ofTheVisit+"--vertex visitor77").stdout
	lines := strings.Split(summary, "\n")
	isWide := func(line string) bool { return len(line) > 80 }
	if len(lines) > 10 || slices.ContainsFunc(lines, isWide) || !regexp.MustCompile(`(?s)100 visitors  visitor77, .*and 80 more`).MatchString(summary) {
		t.Error(summary)
	}
}

// withACrowd makes a database in which 80 people meet at 100, 110 and 120, all but in 40 pairs. They are 2⁴⁰ cliques.
func withACrowd(t *testing.T) {
	text := "time,u,v\n0,p0,p1\n1000,p0,p1\n"
	for u := range 80 {
		for v := range u &^ 1 {
			text += fmt.Sprintf("100,p%d,p%d\n110,p%[1]d,p%[2]d\n120,p%[1]d,p%[2]d\n", u, v)
		}
	}
	withContacts(t, text)
}

func TestACrowdIsBlamedAndItsGatheringIsShown(t *testing.T) {
	withACrowd(t)
	const search = " --delta 10 --k 1"
	for _, command := range []string{"find db --count", "enumerate db"} {
		o := expect(t, command+search+" --max-plexes 5000", 1, "'tplex gatherings'")
		if !regexp.MustCompile(`crowd from 90 to 1(2\d|30), in which people each meet up to 78 others`).MatchString(o.stderr) {
			t.Errorf("%s: %s", command, o.stderr)
		}
	}
	for _, id := range column(tplex(t, "gatherings db"+search), 0) {
		if drawing := tplex(t, "show db "+id+search); !strings.Contains(drawing, "40 members for 40") {
			t.Errorf("%s: %.500s", id, drawing)
		}
	}
	profile := tplex(t, "profile db --time-limit 5ms --gatherings"+search)
	equal(t, "the accuracy", column(profile, 4)[0], "lower bound")
	equal(t, "the gatherings", column(profile, 5)[0]+"\n", tplex(t, "gatherings db --count"+search))
	equal(t, "without any work", column(tplex(t, "profile db --time-limit 1ns"+search), 4)[0], "unknown")
}

func TestAnEmptyListGetsAdviceThatWorks(t *testing.T) {
	withContacts(t, "time,u,v\n1,a,b\n1,a,c\n2,b,c\n2,c,d\n2,a,d\n90,b,d\n")
	tplex(t, "enumerate db --delta 5")
	for flags, want := range map[string]string{
		"":                               "have only 4 vertices\nThere are some with --min-size 4, or with --k 1\n",
		"--k 1 --min-size 4":             "for --delta 5 --k 1\nThere are some with --min-size 3, or with --k 2, or with --delta 320\n",
		"--k 1 --from 200":               "the contacts go from 1 to 90\nThere are some without --from\n",
		"--k 1 --without a --max-size 2": "pass the filters\nThere are some without --without and --max-size\n",
	} {
		for _, command := range []string{"find", "gatherings"} {
			expect(t, command+" db --delta 5 "+flags, 0, want)
		}
	}
	expect(t, "query db", 0, "tplex find has some with --min-size 4, or with --k 1\n")
	expect(t, "gatherings db --delta 5 --k 1 --min-observed 1000", 0, "There are some without --min-observed\n")
	equal(t, "a count", expect(t, "find db --delta 5 --count", 0, "").stderr, "")
}
