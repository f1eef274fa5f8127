package input

import (
	"strings"
	"testing"
	"time"

	"github.com/tplexdb/tplex/db"
)

func TestPositionsMeetWithinTheDistance(t *testing.T) {
	plane := Options{Columns: "time,u,x,y", Distance: 5}
	globe := Options{Columns: "time,u,lon,lat", Distance: 100}
	lasting, crowded, near := plane, plane, plane
	lasting.Stay, crowded.MaxCrowd, near.Distance = 9*time.Second, 2, 0.3
	check(t, []example{
		{name: "at most the distance", content: "1,a,0,0\n1,b,3,4\n1,c,-3,-4.001\n2,c,0,0\n", options: plane, want: "1 a b"},
		{name: "no chains", content: "1,a,0,0\n1,b,4,0\n1,c,8,0\n", options: plane, want: "1 a b|1 b c"},
		{name: "decimals that floats round", content: "1,a,0.1,0\n1,b,0.4,0\n", options: near, want: "1 a b"},
		{name: "a stay", content: "0,a,0,0\n4,b,1,1\n8,a,2,2\n30,b,0,0\n", options: lasting, want: "4..13 a b"},
		{name: "the date line", content: "1,a,179.9997,10\n1,b,-179.9997,10\n1,c,179.9,10\n", options: globe, want: "1 a b"},
		{name: "the pole", content: "1,a,10,89.9997\n1,b,-170,89.9997\n", options: globe, want: "1 a b"},
		{name: "decimal commas", content: "1;a;0,5;7\n1;b;5,5;7\n1;c;10,6;7\n", options: plane, want: "1 a b"},
		{name: "decimal commas of degrees", content: "1\ta\t13,405\t52,52\n1\tb\t13,406\t52,52\n", options: globe, want: "1 a b"},
		{name: "missing", content: "1,a,0,0\n1,b,,0\n1,c,NA,NA\n1,d,0,nan\n1,e,1,1\n", options: plane, want: "1 a e", note: "3 rows with an empty coordinate"},
		{name: "not available in AIS", content: "1,a,181,91\n1,b,181,91\n1,c,5,5\n1,d,5,5\n", options: globe, want: "1 c d", note: "2 rows with an empty"},
		{name: "a device without a fix", content: "1,a,0,0\n1,b,0,0\n", options: globe, want: "1 a b", note: "--keep 'lat!=0'"},

		{name: "swapped degrees", content: "1,a,5,5\n1,b,50.6,-120.3\n", options: globe, fails: "latitude -120.3"},
		{name: "no longitude", content: "1,a,5,5\n1,b,181,5\n", options: globe, fails: "longitude 181"},
		{name: "no number", content: "1,a,5,5\n1,b,5N,5\n", options: plane, fails: `"5N" is no number`},
		{name: "infinite", content: "1,a,5,5\n1,b,Inf,5\n", options: plane, fails: "out of range"},
		{name: "a crowd", content: "1,a,0,0\n1,b,1,0\n1,c,2,0\n", options: crowded, fails: "the crowd around 2, 0 at time 1"},
	})
}

func TestADatabaseHasOneDistance(t *testing.T) {
	d := databaseOf(t, db.Batch{Sightings: []db.Sighting{{Time: 1, Vertex: "a"}}, Pairing: db.Pairing{Distance: 5}})
	const rows = "1,a,1,1\n1,b,1,1\n"
	check(t, []example{
		{name: "the same", content: rows, options: Options{Database: d, Columns: "time,u,x,y", Distance: 5}, want: "1 a b"},
		{name: "another", content: rows, options: Options{Database: d, Columns: "time,u,x,y", Distance: 6}, fails: "within 5 units"},
		{name: "degrees", content: rows, options: Options{Database: d, Columns: "time,u,lon,lat", Distance: 5}, fails: "within 5 units"},
	})
}

// Whatever the cells hold, a position that is read is one that a database takes.
func FuzzCoordinates(f *testing.F) {
	f.Add("13,4", "-52.5", true)
	f.Add("1e400", "NaN", false)
	f.Fuzz(func(t *testing.T, x, y string, degrees bool) {
		quoted := func(cell string) string { return `"` + strings.ReplaceAll(cell, `"`, `""`) + `"` }
		o := Options{Columns: map[bool]string{false: "time,u,x,y", true: "time,u,lon,lat"}[degrees], Distance: 5, KeepSightings: true, SkipBadRows: true}
		source, _ := Stream(t.Context(), strings.NewReader("1,a,1,1\n1,b,"+quoted(x)+","+quoted(y)+"\n"), o)
		for batch, err := range source {
			if err == nil {
				databaseOf(t, batch)
			}
		}
	})
}
