package main

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestEachLoggersFileMayComeOnItsOwn(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "ann.csv", "time,u,place\n2025-01-01 09:00,ann,hall\n2025-01-02 09:00,ann,hall\n2025-01-03 23:30,ann,lab\n")
	write(t, "bo.csv", "time,u,place\n2025-01-01 09:00,bo,hall\n2025-01-02 09:00,bo,lab\n2025-01-04 00:30,bo,lab\n2025-01-01 09:00,cy,cave\n")
	expect(t, "find ann.csv --delta 1m", 1, "--stay")
	expect(t, "ingest db ann.csv --dry-run", 0, "--stay")
	expect(t, "ingest db ann.csv", 0, "added 3 new sightings and 0 new contacts")
	expect(t, "ingest db bo.csv", 0, "added 4 new sightings and 1 new contact")
	expect(t, "ingest db bo.csv", 0, "added 0 new contacts, 1 repeated")
	for _, says := range []string{"sightings   7 of 3 vertices", "format 3"} {
		if info := tplex(t, "info db"); !strings.Contains(info, says) {
			t.Errorf("%s lacks %q", info, says)
		}
	}
	const header = "u\tv\ttogether\tapart\tonly_u\tonly_v\tsri\n"
	equal(t, "by day", tplex(t, "associations db --by day"), header+"ann\tbo\t1\t1\t1\t1\t0.25\n")
	equal(t, "by day in Paris", tplex(t, "associations db --by day --timezone Europe/Paris --from 2025-01-01"), header+"ann\tbo\t1\t2\t0\t0\t0.3333333333333333\n")
	equal(t, "from files", tplex(t, "associations ann.csv bo.csv --by 1d"), tplex(t, "associations db --by day"))
	equal(t, "no time", tplex(t, "associations db --by day --from 2026-01-01"), header)
	write(t, "contacts.tsv", tplex(t, "export db"))
	expect(t, "associations contacts.tsv --by day", 0, "there are no sightings")

	equal(t, "someone alone", tplex(t, "find db --delta 0 --k 1 --min-size 1 --vertex cy --count"), "0\n")
	expect(t, "delete db --vertex cy --dry-run", 0, "would remove 1 sighting and 0 contacts")
	expect(t, "delete db --vertex cy", 0, "removed 1 sighting and 0 contacts")
	expect(t, "find db --delta 0 --vertex cy", 1, "unknown vertex")
}

func TestACrowdOfSightingsNamesItsFlag(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "in.csv", "time,u,place\n1,a,x\n1,b,x\n1,c,x\n")
	expect(t, "ingest db in.csv --max-crowd 2", 1, "Raise --max-crowd")
}

func TestADateDeletesNoSightingsOfPlainNumbers(t *testing.T) {
	withContacts(t, "time,u,place\n1,a,x\n")
	if o := try(t, "", "delete", "db", "--before", "2025-01-01"); o.status == 0 || !strings.Contains(o.stderr, "plain numbers") {
		t.Errorf("got %+v", o)
	}
}

func TestGroupsByIndividuals(t *testing.T) {
	withContacts(t, "time,u,v\n1,id,\"b,c\"\n5,id,=d\n9,x,y\n")
	const find = "find db --delta 0 --k 1 --min-size 2 --to 5"
	var ids []string
	for line := range strings.Lines(tplex(t, find)) {
		ids = append(ids, strings.Fields(line)[0])
	}
	equal(t, "plexes", tplex(t, find+" --format gbi"), "id_,'=d,\"b,c\",id\n"+ids[1]+",0,1,1\n"+ids[2]+",1,0,1\n")
	equal(t, "rows without ids", tplex(t, "recurring db --delta 0 --k 1 --min-size 2 --min-periods 1 --min-members 2 --by 1 --to 1 --format gbi"), "id_,\"b,c\",id\n1,1,1\n")
	equal(t, "none", tplex(t, find+" --min-duration 3 --format gbi"), "id\n")
}

func TestTheDatabasesOfEarlierReleasesAnswerAsANewOne(t *testing.T) {
	inOffice(t)
	for _, format := range []string{"format1", "format2"} {
		write(t, format, read(filepath.Join(root, "testdata", format+"-office.tplex")))
		for _, line := range []string{"export", "query --show team", "associations --by day --delta 10m", "check"} {
			equal(t, format+" "+line, tplex(t, line+" "+format), tplex(t, line+" db"))
		}
	}
}
