package input

import (
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/parquet-go/parquet-go"

	"github.com/tplexdb/tplex/input/internal/table"
)

// A wideRow has times of several types, and columns that no contact needs.
type wideRow struct {
	Count   int64   `parquet:"count"`
	Instant int64   `parquet:"instant,timestamp(microsecond)"`
	Local   int64   `parquet:"local,timestamp(millisecond:local)"`
	Until   *int64  `parquet:"until,timestamp(millisecond:local)"`
	Day     int32   `parquet:"day,date"`
	U       string  `parquet:"u,dict"`
	V       string  `parquet:"v,dict"`
	Metres  float64 `parquet:"metres"`
	Signal  int32   `parquet:"signal"`
	Note    string  `parquet:"note,plain"`
}

// wideRows span the night in which the clocks of Berlin go back.
func wideRows(count int) []wideRow {
	r := rand.New(rand.NewPCG(3, 4))
	rows := make([]wideRow, count)
	for i := range rows {
		at := time.Date(2025, 10, 25, 23, 0, 3*i, 0, time.UTC)
		rows[i] = wideRow{
			Count: at.Unix(), Instant: at.UnixMicro(), Local: at.UnixMilli(), Day: int32(i), U: fmt.Sprint("p", r.IntN(99)), V: fmt.Sprint("p", r.IntN(99)),
			Metres: 9 * r.Float64(), Signal: -r.Int32N(99), Note: fmt.Sprint("note ", i),
		}
		if r.IntN(4) > 0 {
			rows[i].Until = new(at.UnixMilli() + 1000*r.Int64N(99))
		}
	}
	return rows
}

func uncompressed(rows []wideRow) string {
	var file strings.Builder
	err := parquet.Write(&file, rows, parquet.MaxRowsPerRowGroup(table.SampleRows+100))
	return must(file.String(), err)
}

// With BadRows, every cell is spelled and parsed again, as the first rows always are.
func TestTypedCellsAreReadAsTheirText(t *testing.T) {
	rows := wideRows(table.SampleRows + 1500)
	skipped := time.Date(2025, 3, 30, 2, 30, 0, 0, time.UTC).UnixMilli()
	for i, odd := range []int64{-1500, 0, 1, skipped, 1.7e12, 3e14, -7e13, math.MaxInt64, math.MinInt64} {
		row := &rows[len(rows)-1-10*i]
		row.Count, row.Instant, row.Local, row.Day = odd, odd, odd, int32(odd)
	}
	file := uncompressed(rows)
	for _, o := range []Options{
		{Columns: "time=count"},
		{Columns: "time=count", Resolution: time.Minute, Keep: []string{"metres<4", "count!=0"}},
		{Columns: "time=instant"},
		{Columns: "time=local,end=until"},
		{Columns: "time=local,end=until,place=v,u=u", ExclusiveEnd: true},
		{Columns: "time=local", TimeFormat: "%Y-%m-%d %H:%M:%S"},
		{Columns: "day,_,_,_,time,members,members,_,members..."},
	} {
		o.Timezone, o.SkipBadRows = "Europe/Berlin", true
		got, err := readText(t, file, o)
		o.BadRows = io.Discard
		want := must(readText(t, file, o))
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, %v\nwant %+v", o.Columns, got.Report, err, want.Report)
		}
	}
}

func TestColumnsThatAreNotNeededAreNotRead(t *testing.T) {
	file := strings.Replace(uncompressed(wideRows(table.SampleRows+1500)), "note 5000", "damaged!!", 1)
	if got, err := readText(t, file, Options{Columns: "time=count"}); err != nil || got.Rows != table.SampleRows+1500 {
		t.Errorf("got %d rows, %v", got.Rows, err)
	}
	if _, err := readText(t, file, Options{Columns: "time=count", Keep: []string{"note!=x"}}); err == nil || !strings.Contains(err.Error(), "checksum") {
		t.Errorf("with the column: got %v", err)
	}
}

// BenchmarkReadParquet compares the three needed columns, and typed times, with all ten as text, which BadRows asks for.
func BenchmarkReadParquet(b *testing.B) {
	rows := wideRows(1_000_000)
	file := uncompressed(rows)
	for _, column := range []string{"count", "instant"} {
		for name, badRows := range map[string]io.Writer{"typed": nil, "text": io.Discard} {
			b.Run(column+"/"+name, func(b *testing.B) {
				for b.Loop() {
					source, _ := Stream(b.Context(), strings.NewReader(file), Options{Roles: Roles{Time: column}, BadRows: badRows})
					for _, err := range source {
						if err != nil {
							b.Fatal(err)
						}
					}
				}
				b.ReportMetric(float64(b.N*len(rows))/b.Elapsed().Seconds(), "rows/s")
			})
		}
	}
}
