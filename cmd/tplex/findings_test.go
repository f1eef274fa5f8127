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
		"query db --min-isolation 80":                              `"80" is not a number from 0 to 1`,
		"query db --measure --format gexf":                         "--measure adds columns",
		"exposure db --vertex Amara --scan 0":                      "--scan",
		"exposure db --vertex Amara --delta 10m --min-duration 1h": "minimum duration",
		"chance db --delta 10m":                                    "--null is missing",
		"chance db --null swap":                                    "--delta is missing",
		"chance db --delta 10m --null times --strata team":         "only for the null model swap",
		"chance db --delta 10m --null times --show colour":         `no attribute "colour"`,
		"export db --seed 3":                                       "--seed needs --null",
		"trace db":                                                 "--vertex is missing",
		"trace db --vertex Amara --generations 0":                  "--generations",
		"trace db --vertex Amara --latency -1":                     "negative",
		"trace db --vertex Amara --k 1":                            "--k needs --delta",
		"recurring db --min-periods 2":                             "--by is missing",
		"recurring db --min-periods 2 --by year":                   "day, week, month or a duration",
		"recurring db --min-periods 2 --by 0":                      "longer than 0",
		"recurring db --min-periods 2 --by 1500ms":                 "no whole number of ticks",
	} {
		expect(t, line, 2, says)
	}
	expect(t, "trace db --vertex Nobody", 1, `unknown vertex "Nobody"`)
	expect(t, "trace db --vertex Amara --on 2020-01-01", 0, "the window has no contacts: they go from 2025-03-10")
	expect(t, "recurring office.csv --delta 10m --by day --min-periods 2 --max-plexes 3", 1, "raise --max-plexes")
}

func TestAnExportedDrawIsTheFirstOfChance(t *testing.T) {
	inOffice(t)
	const model = " --null shift --by day --timezone Europe/Paris --seed 7"
	tplex(t, "export db --output draw.csv"+model)
	gatherings := strings.Split(tplex(t, "chance db --delta 1h --draws 1"+model), "\n")[2]
	observed, drawn := tplex(t, "gatherings db --delta 1h --count"), tplex(t, "gatherings draw.csv --delta 1h --count")
	equal(t, "gatherings", strings.Join(strings.Fields(gatherings)[1:3], "\n")+"\n", observed+drawn)
	if observed == drawn {
		t.Error("the draw changed nothing")
	}
}
