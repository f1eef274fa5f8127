package parquet

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress"

	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/internal/resources"
)

// readRows returns the names of a file's columns and its rows, each joined by bars.
func readRows(file []byte, memory int64) (rows []string, err error) {
	err = Read(io.NewSectionReader(bytes.NewReader(file), 0, int64(len(file))), memory, func(t table.Table) error {
		rows = append(rows, strings.Join(t.Info().Names, "|"))
		for {
			row, err := t.Next()
			if errors.Is(err, io.EOF) {
				return nil
			}
			if err != nil {
				return err
			}
			rows = append(rows, strings.Join(row.Cells, "|"))
		}
	})
	return rows, err
}

func write[T any](tb testing.TB, rows []T, options ...parquet.WriterOption) []byte {
	var file bytes.Buffer
	w := parquet.NewGenericWriter[T](&file, options...)
	for some := range slices.Chunk(rows, 7) { // the writer ends a page only between calls
		if _, err := w.Write(some); err != nil {
			tb.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		tb.Fatal(err)
	}
	return file.Bytes()
}

// A record has a column in each encoding.
type record struct {
	To       []string `parquet:"to,list"`
	Plain    int64    `parquet:"plain,plain"`
	Delta    int64    `parquet:"delta,delta"`
	Small    int32    `parquet:"small,delta"`
	Indexed  uint32   `parquet:"indexed,dict"`
	Split    float64  `parquet:"split,split"`
	Flag     bool     `parquet:"flag"`
	Text     *string  `parquet:"text,plain"`
	Sized    string   `parquet:"sized"`
	Prefixed string   `parquet:"prefixed,delta"`
	Word     string   `parquet:"word,dict,optional"`
	Inner    *struct {
		Code [3]byte `parquet:"code"`
	} `parquet:"inner"`
}

// randomRecords also returns what readRows should.
func randomRecords(r *rand.Rand, count int) (records []record, want []string) {
	want = []string{"plain|delta|small|indexed|split|flag|text|sized|prefixed|word|inner.code|to"}
	word := func() string { return "person"[:r.IntN(7)] + strconv.Itoa(r.IntN(30)) }
	for range count {
		c := record{
			Plain: int64(r.Uint64()), Delta: int64(r.Uint64()) >> r.IntN(64), Small: int32(r.Uint32()), Indexed: r.Uint32N(4) << 30,
			Split: float64(r.IntN(1000)) / 8, Flag: r.IntN(2) == 0, Sized: word(), Prefixed: word(),
		}
		var text, code, list string
		if r.IntN(3) > 0 {
			text, code = word(), "abc"
			c.Text, c.Word = &text, word()
			c.Inner = &struct {
				Code [3]byte `parquet:"code"`
			}{[3]byte([]byte(code))}
		}
		for range r.IntN(4) {
			c.To = append(c.To, word())
			list = `["` + strings.Join(c.To, `","`) + `"]`
		}
		records = append(records, c)
		want = append(want, fmt.Sprintf("%d|%d|%d|%d|%v|%v|%s|%s|%s|%s|%s|%s",
			c.Plain, c.Delta, c.Small, c.Indexed, c.Split, c.Flag, text, c.Sized, c.Prefixed, c.Word, code, list))
	}
	return records, want
}

// eachLayout yields the options for every codec and both versions of pages.
func eachLayout(yield func([]parquet.WriterOption) bool) {
	for _, codec := range []compress.Codec{&parquet.Uncompressed, &parquet.Snappy, &parquet.Gzip, &parquet.Brotli, &parquet.Zstd, &parquet.Lz4Raw} {
		for _, version := range []int{1, 2} {
			if !yield([]parquet.WriterOption{parquet.Compression(codec), parquet.DataPageVersion(version)}) {
				return
			}
		}
	}
}

func TestReadsWhatAnotherProgramWrites(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for layout := range eachLayout {
		records, want := randomRecords(r, 700)
		got, err := readRows(write(t, records, append(layout, parquet.MaxRowsPerRowGroup(400), parquet.PageBufferSize(1500))...), 0)
		if err != nil || len(got) != len(want) {
			t.Fatalf("got %d rows, %v", len(got), err)
		}
		for i := range want {
			if got[i] != want[i] {
				t.Fatalf("row %d is %s, want %s", i, got[i], want[i])
			}
		}
	}
}

func TestALargePageWithALargeHeader(t *testing.T) {
	type text struct{ Text string }
	long := strings.Repeat("a long value ", usualPage/10)
	got, err := readRows(write(t, []text{{long}}, parquet.Compression(&parquet.Zstd), parquet.DataPageStatistics(true)), 0)
	if err != nil || !slices.Equal(got, []string{"Text", long}) {
		t.Errorf("got %.20q, %v", got, err)
	}
}

func TestNumbersAreSpelledAsStored(t *testing.T) {
	type numbers struct {
		Short float32
		Long  float64
		Exact [9]byte `parquet:"Exact,decimal(3:20)"`
	}
	minusFive := [9]byte{255, 255, 255, 255, 255, 255, 255, 255, 251}
	got, err := readRows(write(t, []numbers{{1385982080, 1700000000000000256, minusFive}, {0.1, 0.1, [9]byte{7: 1}}, {Short: 1000000.125}}), 0)
	want := []string{"Short|Long|Exact", "1385982080|1700000000000000256|-0.005", "0.1|0.1|0.256", "1000000.125|0|0.000"}
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestTheOldestEncodingOfLevels(t *testing.T) {
	// The example of the format's description: 0 to 7, in three bits each.
	levels := packedDownwards{bytes: []byte{0b00000101, 0b00111001, 0b01110111}, width: 3}
	for want := range uint64(8) {
		if got, err := levels.next(); err != nil || got != want {
			t.Errorf("got %d, %v; want %d", got, err, want)
		}
	}
}

func TestPagesMustFitInMemory(t *testing.T) {
	type blob struct{ Bytes []byte }
	file := write(t, []blob{{make([]byte, leastMemory/2)}}, parquet.Compression(&parquet.Snappy), parquet.SkipPageBounds("Bytes"), parquet.DataPageStatistics(false))
	if _, err := readRows(file, 1<<20); !errors.Is(err, resources.ErrMemory) {
		t.Errorf("got %v", err)
	}
}

// pandas wrote the file. After its columns of periods come their starts, as it works them out.
func TestPeriodsAreTheirStarts(t *testing.T) {
	file, err := os.ReadFile("testdata/periods.parquet")
	if err != nil {
		t.Fatal(err)
	}
	rows, err := readRows(file, 0)
	if err != nil || len(rows) != 4 {
		t.Fatalf("got %q, %v", rows, err)
	}
	frequencies := strings.Split(rows[0], "|")
	for _, row := range rows[1:] {
		cells := strings.Split(strings.ReplaceAll(row, " 00:00:00", ""), "|")
		for i, want := range cells[len(cells)/2:] {
			if cells[i] != want {
				t.Errorf("the period of %s starts at %q, want %q", frequencies[i], cells[i], want)
			}
		}
	}
}

func TestOldAndUnknownFrequencies(t *testing.T) {
	one := []byte{1, 0, 0, 0, 0, 0, 0, 0}
	for frequency, want := range map[string]string{
		"A-JUN": "1970-07-01", "H": "1970-01-01 01:00:00", "5T": "1970-01-01 00:01:00", "S": "1970-01-01 00:00:01",
		"L": "1970-01-01 00:00:00.001", "U": "1970-01-01 00:00:00.000001", "N": "1970-01-01 00:00:00.000000001",
		"SM": "", "Q-MON": "", "W-DEC": "", "": "",
	} {
		got := ""
		if periods, err := periodType(`{"freq": "` + frequency + `"}`); err == nil {
			got = string(periods.spell(nil, one))
		}
		if got != want {
			t.Errorf("period 1 of %q starts at %q, want %q", frequency, got, want)
		}
	}
}

func TestOnlyArrowsTimesOfDayAreLocalDespiteTheirMark(t *testing.T) {
	type marked struct {
		Time int64 `parquet:"time,time(microsecond)"`
	}
	for writer, want := range map[string]string{"DuckDB": "09:00:00Z", "parquet-cpp-arrow": "09:00:00"} {
		got, err := readRows(write(t, []marked{{9 * 3600e6}}, parquet.CreatedBy(writer, "1", "")), 0)
		if err != nil || got[1] != want {
			t.Errorf("by %s: got %q, %v; want %s", writer, got, err, want)
		}
	}
}

// These files are from Apache's parquet-testing.
func TestUnusualFilesOfOtherWriters(t *testing.T) {
	data := os.Getenv("TPLEX_DATA")
	if data == "" {
		t.Skip("TPLEX_DATA is not set")
	}
	for name, want := range map[string][]string{
		"column_chunk_key_value_metadata.parquet":   {"column1|column2"},
		"datapage_v2_empty_datapage.snappy.parquet": {"value", ""},
	} {
		file, err := os.ReadFile(filepath.Join(data, "apache", name))
		if err != nil {
			t.Fatal(err)
		}
		if got, err := readRows(file, 0); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}
