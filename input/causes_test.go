package input

import (
	"strings"
	"testing"
	"time"
)

const (
	lessons = "Kind;Raum;Anfang;Schluss\n" +
		"ann;A;2024-05-13 09:00;2024-05-13 09:45\nbo;A;2024-05-13 09:10;2024-05-13 09:55\ncy;B;2024-05-13 09:20;2024-05-13 10:05\n"
	attendees = "Participant,Joined at,Left at\nann,2024-05-13 09:00,2024-05-13 09:30\nbo,2024-05-13 09:10,2024-05-13 09:50\n"
	oblong    = "%%MatrixMarket matrix coordinate pattern general\n2 3 2\n1 3\n2 3\n"
)

func TestMessagesNameTheCause(t *testing.T) {
	const fixes = "Timestamp,Type,MMSI,Latitude,Longitude\n5,A,71,55.1,12.1\n5,A,72,55.1,12.1\n"
	check(t, []example{
		{name: "spells of one length", content: lessons, options: Options{Columns: "u=Kind,place=Raum,time=Anfang", Resolution: time.Hour},
			want: "2024-05-13T09:00:00Z ann bo", note: `"Schluss" was not read`},
		{name: "start and end", content: attendees, options: Options{Place: "one"}, fails: "may be a start and an end"},
		{name: "a place by flag", content: attendees, options: Options{Place: "one"}, fails: "ann was at the place that --place gives from"},
		{name: "no pair", content: "Name,Email,Join Time,Leave Time\nAnn,a@x.example,2024-05-13 09:00,2024-05-13 09:30\n", fails: "no two columns of vertices"},
		{name: "wrapped rows", content: `{"kind": "log", "rows": [{"t": 1, "u": "a", "v": "b"}]}`, fails: "with the rows inside"},
		{name: "a header behind #", content: "# " + fixes, fails: "u=MMSI,lon=Longitude,lat=Latitude"},
		{name: "coordinates", content: "Tier,time,Breite,Länge\na,1,48.1,11.2\nb,1,48.2,11.3\n", fails: "x, y, lon, lat"},
		{name: "one room", content: "when,who,room,what\n1,ann,lab,enter\n2,ann,lab,leave\n1,bo,lab,enter\n", fails: "u and place"},
		{name: "outliers", content: "time,u,place,visible\n1,a,p,true\n1,b,p,false\n", want: "1 a b", note: "outliers"},
	})
}

func TestNoFalseWarnings(t *testing.T) {
	for content, o := range map[string]Options{
		oblong: {Columns: "u,place", Static: true},
		"time,u,v,direction\n1,a,b,out\n2,b,c,in\n3,a,c,out\n4,a,b,in\n":                                                                        {},
		"time,u,v,local\n2024-05-13 09:00,a,b,2024-05-13 11:00\n2024-05-13 09:05,b,c,2024-05-13 11:05\n2024-05-13 09:07,a,c,2024-05-13 11:07\n": {},
	} {
		if got, err := readText(t, content, o); err != nil || len(got.Warnings) > 0 {
			t.Errorf("%q: got %q and %v", content, got.Warnings, err)
		}
	}
}

func TestUncalculatedFormulasComeFirst(t *testing.T) {
	_, err := readAll(t.Context(), Options{}, "testdata/formats/formula.xlsx")
	if first, _, _ := strings.Cut(err.Error(), "\n"); !strings.Contains(first, "never calculated") {
		t.Error(err)
	}
}
