package input

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestFoldersThatNameColumns(t *testing.T) {
	check(t, []example{
		{name: "several", content: zipped("t=5/source=a%2Fb/0.csv", "target,room\nc,1\n"), want: "5 a/b c"},
		{name: "a day for times of day", content: zipped("date=2024-05-06/0.csv", "time,u,v\n09:10,a,b\n"), want: at("2024-05-06T09:10:00Z")},
		{name: "a day beside exact times", content: zipped("date=2024-05-06/0.csv", "sent,u,v\n2024-05-06 09:10,a,b\n"), want: at("2024-05-06T09:10:00Z")},
		{name: "a source beside senders", content: zipped("source=mail/0.csv", "t,u,v\n1,a,b\n"), want: at("1")},
		{name: "chosen", content: zipped("source=c/0.csv", "t,u,v\n1,a,b\n"), options: Options{Columns: "u=source"}, want: "1 c b"},
		{name: "in the file too", content: zipped("u=x/0.csv", "t,U,v\n1,a,b\n"), want: at("1")},
		{name: "null", content: zipped("u=a/0", "t,v,w\n1,b,0\n", "u=__HIVE_DEFAULT_PARTITION__/0", "t,v,w\n2,b,0\n"), want: at("1"), note: "empty endpoint"},
		{name: "null by DuckDB", content: zipped("u=a/0", "t,v,w\n1,b,0\n", "u=NULL/0", "t,v,w\n2,b,0\n"), want: at("1"), note: "empty endpoint"},
		{name: "two columns left", content: zipped("u=a/0.csv", "t,v\n1,b\n"), want: at("1")},
		{name: "to keep rows by", content: zipped("day=1/0", timed("1"), "day=2/0", timed("2")), options: Options{Keep: []string{"day=2"}}, want: at("2")},
		{name: "no header", content: zipped("date=2024-05-06/0", "1 a b\n2 a b\n"), want: at("1", "2")},
		{name: "no header, listed", content: zipped("u=a/0", "1,b\n2,b\n"), options: Options{Columns: "time,v,u"}, want: at("1", "2")},
		{name: "a short row", content: zipped("u=a/0.csv", "t,w,v\n1,0,b\n2,0,b\n3,b\n"), fails: ":4: too few columns"},
	})
}

func TestUnfinishedWorkIsSkipped(t *testing.T) {
	members := []string{"_temporary/0/1.csv", timed("1"), "2.csv._COPYING_", timed("2"), "_run=1/3.csv", timed("3"), "_metadata", "PAR1\x15"}
	check(t, []example{{name: "archive", content: zipped(members...), want: at("3"), note: "skipped 3 files"}})
	if got, err := readAll(t.Context(), Options{}, writeFiles(t, members...)); err != nil || got.String() != at("3") {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestTablesWithOldVersionsAreRefused(t *testing.T) {
	for kind, log := range map[string]string{"Delta Lake": "_delta_log/0.json", "Iceberg": "metadata/v1.metadata.json", "Hudi": ".hoodie/hoodie.properties"} {
		members := []string{"t/data/day=1/0.csv", timed("1"), "t/" + log, "{}"}
		check(t, []example{{name: kind, content: zipped(members...), fails: kind}, {name: kind, content: tarred(members...), fails: kind}})
		dir := writeFiles(t, members...)
		for _, folder := range []string{"", "t", "t/data/day=1"} {
			if got, err := readAll(t.Context(), Options{}, filepath.Join(dir, folder)); err == nil || !strings.Contains(err.Error(), kind) {
				t.Errorf("%s in %q: got %q, %v", kind, folder, got, err)
			}
		}
	}
}

func TestOtherFormatsAreNamed(t *testing.T) {
	check(t, []example{
		{name: "packed SQLite", content: gzipped("SQLite format 3\x00\x10"), fails: "sqlite3 -csv"},
		{name: "DuckDB", content: "12345678DUCK\x40\x00", fails: "duckdb -csv"},
		{name: "Feather", content: "ARROW1\x00\x00", fails: "Feather"},
		{name: "R", content: gzipped("X\n\x00\x00\x00\x03"), fails: "write.csv"},
		{name: "encrypted Parquet", content: "PARE\x00\x00\x00\x00PARE", fails: "encrypted"},
		{name: "a label like a magic word", content: "ORC a 1385982020\n", want: "1385982020 ORC a"},
	})
}
