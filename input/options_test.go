package input

import (
	"strings"
	"testing"
	"time"
)

func TestTypedOptions(t *testing.T) {
	paris := must(time.LoadLocation("Europe/Paris"))
	const dated, inParis = "t,u,v\n2024-05-06 09:10,a,b\n", "2024-05-06T07:10:00Z a b"
	check(t, []example{
		{
			name: "roles", content: "\"a,b\",x=y,cc,at,for\nann,bo,cy,1,2\n", want: "1..3 ann bo|1..3 ann cy",
			options: Options{Roles: Roles{U: "a,b", V: []string{"x=y", "cc"}, Time: "at", Duration: "for"}},
		},
		{name: "members", content: "t,x,y\n1,a,b\n", options: Options{Roles: Roles{Members: []string{"x", "y"}}}, want: "1 a b"},
		{name: "a header", content: "1 x y\n2 a b\n", options: Options{HasHeader: new(true)}, want: "2 a b"},
		{name: "a separator", content: "t:u:v\n1:a:b\n", options: Options{CellSeparator: ':'}, want: "1 a b"},
		{name: "a zone", content: dated, options: Options{Zone: paris, Keep: []string{"t=2024-05-06 09:10"}}, want: inParis},
		{
			name: "twins that agree", content: dated, want: inParis,
			options: Options{Zone: paris, Timezone: "Europe/Paris", HasHeader: new(true), Header: "yes", CellSeparator: ',', Delimiter: "comma"},
		},
	})
	for want, o := range map[string]Options{
		"Timezone and Zone":           {Timezone: "UTC", Zone: paris},
		"Header and HasHeader":        {Header: "yes", HasHeader: new(false)},
		"Delimiter and CellSeparator": {Delimiter: "tab", CellSeparator: ','},
		"Columns and Roles":           {Columns: "u,v,time", Roles: Roles{Time: "t"}},
		"--header is no":              {HasHeader: new(false), Roles: Roles{Time: "t"}},
		"exclude each other":          {Roles: Roles{End: "a", Duration: "b"}},
		"ASCII":                       {CellSeparator: '→'},
		"--workers":                   {Workers: -1},
	} {
		if err := o.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
