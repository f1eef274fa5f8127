package main

import (
	"strings"
	"testing"

	"github.com/tplexdb/tplex/internal/dataset"
)

func TestTheClosedCirclesOfEnron(t *testing.T) {
	find := "find " + dataset.Path(t, "published/ml_enron.csv") + " --delta 7d --min-isolation 0.8"
	equal(t, "the count", tplex(t, find+" --count"), "12\n")
	_, top, _ := strings.Cut(tplex(t, find+" --sort isolation --limit 1 --measure"), "\t5\t")
	equal(t, "the most isolated", top, "1|10|153|21|49\t98527586\t99075369\t70\t4\t0.9459459459459459\n")
}

func TestMeasuresOfEachMember(t *testing.T) {
	withContacts(t, "time,u,v\n1,a,b\n2,a,b\n2,b,c\n")
	_, rows, _ := strings.Cut(tplex(t, "find in.csv --delta 0 --k 1 --min-size 2 --limit 1 --measure --long --format csv"), "size,")
	equal(t, "the header", strings.Fields(rows)[0], "member,first_contact,last_contact,inside,outside,isolation")
	equal(t, "a row", strings.SplitN(strings.Fields(rows)[2], ",", 2)[1], "1,2,2,b,1,2,2,1,0.6666666666666666")
}

func TestFindingsRefuseFlagsThatMakeNoSense(t *testing.T) {
	inOffice(t)
	for line, says := range map[string]string{
		"query db --min-isolation 80":              `"80" is not a number from 0 to 1`,
		"query db --measure --format gexf":         "--measure adds columns",
		"trace db":                                 "--vertex is missing",
		"trace db --vertex Amara --generations 0":  "--generations",
		"trace db --vertex Amara --latency -1":     "negative",
		"trace db --vertex Amara --k 1":            "--k needs --delta",
		"recurring db --min-periods 2":             "--by is missing",
		"recurring db --min-periods 2 --by year":   "day, week, month or a duration",
		"recurring db --min-periods 2 --by 0":      "longer than 0",
		"recurring db --min-periods 2 --by 1500ms": "no whole number of ticks",
	} {
		expect(t, line, 2, says)
	}
	expect(t, "trace db --vertex Nobody", 1, `unknown vertex "Nobody"`)
	expect(t, "trace db --vertex Amara --on 2020-01-01", 0, "the window has no contacts: they go from 2025-03-10")
	expect(t, "recurring office.csv --delta 10m --by day --min-periods 2 --max-plexes 3", 1, "raise --max-plexes")
}
