package input

import (
	"archive/tar"
	"archive/zip"
	"encoding/hex"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go"
	"github.com/ulikunitz/xz"

	"github.com/tplexdb/tplex/input/internal/files"
	"github.com/tplexdb/tplex/input/internal/table"
)

func packed[W io.WriteCloser](content string, open func(io.Writer) W) string {
	var out strings.Builder
	w := open(&out)
	must(io.WriteString(w, content))
	return closed(w, &out)
}

func closed(w io.Closer, out *strings.Builder) string {
	err := w.Close()
	return must(out.String(), err)
}

func gzipped(content string) string { return packed(content, gzip.NewWriter) }

func zipped(namesAndContents ...string) string {
	var out strings.Builder
	w := zip.NewWriter(&out)
	for pair := range slices.Chunk(namesAndContents, 2) {
		must(io.WriteString(must(w.Create(pair[0])), pair[1]))
	}
	return closed(w, &out)
}

func tarred(namesAndContents ...string) string {
	var out strings.Builder
	w := tar.NewWriter(&out)
	for pair := range slices.Chunk(namesAndContents, 2) {
		must(io.WriteString(must(w, w.WriteHeader(&tar.Header{Name: pair[0], Size: int64(len(pair[1]))})), pair[1]))
	}
	return closed(w, &out)
}

func TestContainers(t *testing.T) {
	const content, two = "1 a b\n2 b c\n", "1 a b|2 b c"
	members := []string{"d/README", "Hello", "__MACOSX/d/._1", "\x00", "./d/1.txt", "1 a b\n", "d/metadata.txt", "1 5B M\n", "d/2", gzipped("2 b c\n")}
	nested := content
	for range files.MaxNesting + 1 {
		nested = gzipped(nested)
	}
	check(t, []example{
		{name: "gzip", content: gzipped("1 a b\n") + gzipped("2 b c\n"), want: two},
		{name: "bzip2", content: string(must(hex.DecodeString("425a6839314159265359b3fe6d6800000359000010400030003800200021281b50860179760878bb9229c284859ff36b40"))), want: two},
		{name: "xz", content: packed(content, func(w io.Writer) *xz.Writer { return must(xz.NewWriter(w)) }), want: two},
		{name: "zstd", content: packed(content, func(w io.Writer) *zstd.Encoder { return must(zstd.NewWriter(w)) }), want: two},
		{name: "zip", content: zipped(members...), want: two, note: "d/1.txt and 1 more file: text"},
		{name: "tar", content: gzipped(tarred(members...)), want: two, note: "skipped 2 files"},

		{name: "bad member", content: zipped("x.csv", "t,u,v\n1,a\n2,b,c\n"), fails: "standard input/x.csv:2: too few"},
		{name: "nested", content: nested, fails: "layers"},
		{name: "cut gzip", content: gzipped(content)[:25], fails: "cut short"},
		{name: "cut zip", content: zipped(members...)[:100], fails: "cut short"},
		{name: "cut tar", content: tarred("a", content)[:518], fails: "cut short"},
		{name: "old Excel", content: "\xd0\xcf\x11\xe0\xa1\xb1", fails: "save it as xlsx"},
	})
}

func TestJSONLines(t *testing.T) {
	check(t, []example{
		{
			name:    "objects",
			content: `{"from":"Zo\u00eb","to":9007199254740993,"t":1.5,"x":{"y":1}}` + "\n\n" + `{"t":2,"to":"b","from":" a"}` + "\n" + `{"t":3,"from":"a","to":null}`,
			want:    "1.5 Zoë 9007199254740993|2  a b", note: "empty endpoint",
		},
		{name: "arrays", content: "[1,\"a\",\"b\"]\n[2,\"b\",\"c\"]\n", want: "1 a b|2 b c"},
		{name: "list of recipients", content: `{"t":1,"from":"a","to":["b","c"]}`, want: "1 a b|1 a c"},
		{name: "broken", content: `{"t":1,"u":"a","v":"b"}` + "\n" + `{"t":2,`, fails: ":2: invalid JSON"},
		{name: "half a character", content: `{"t":1,"u":"a\ud83d","v":"a\ud83e"}`, fails: ":1: wrong encoding"},
		{name: "one object", content: "{\n\"contacts\": []\n}", fails: "jq -c"},
	})
}

func TestJSONArrays(t *testing.T) {
	const first, second = `{"t":1,"u":"a]}\"\\","v":"b  c"}`, `{"v":"e","t":2,"u":"d","x":[{}]}`
	const want = `1 a]}"\ b  c|2 d e`
	wide := `{"t":2,"u":"d","v":"e","x":"` + strings.Repeat("x", 500) + `"}`
	many := table.MaxLine/len(wide) + 1
	check(t, []example{
		{name: "a line each", content: "[\n" + first + ",\n" + second + "\n]\n", want: want, note: "JSON;"},
		{name: "indented", content: "\ufeff [ {\r\n  \"t\": 1,\r\n  \"u\": \"a\",\r\n  \"v\": \"b\"\r\n} ]", want: "1 a b"},
		{name: "joined", content: "[" + first + "]\n[][" + second + "]", want: want},
		{name: "of arrays", content: `[[1,"a","b"],[2,"b","c"]]`, want: "1 a b|2 b c"},
		{name: "one long line", content: "[" + strings.Repeat(wide+",", many) + second + "]", want: strings.Repeat("2 d e|", many) + "2 d e"},
		{name: "a broken row skipped", content: "[" + first + `,{"t":1 2},` + second + "]", options: Options{SkipBadRows: true}, want: want},

		{name: "a broken row", content: "[\n" + first + ",\n\n{\"t\":1\n2}]", fails: ":4: invalid JSON"},
		{name: "a comment", content: "// exported 2019-08-23\n[" + first + "]", fails: "JSON does not allow"},
		{name: "cut", content: "[" + first + "," + second, fails: "cut short"},
		{name: "a stray value", content: "[" + first + ",\n7]", fails: ":2: invalid JSON"},
		{name: "a huge row", content: `[{"t":"` + strings.Repeat("x", table.MaxLine), fails: "longer than the limit"},
	})
}

func parquetOf[T any](rows ...T) string {
	var out strings.Builder
	err := parquet.Write(&out, rows, parquet.MaxRowsPerRowGroup(2))
	return must(out.String(), err)
}

func TestParquet(t *testing.T) {
	type dated struct {
		Tags []string
		From uint32
		To   *string
		When time.Time `parquet:"when,timestamp(millisecond)"`
	}
	type exact struct {
		U, V float64
		T    int64 `parquet:"t,decimal(2:10)"`
	}
	b, when := "b", time.Date(1960, 12, 3, 8, 30, 0, 25e7, time.UTC)
	file := parquetOf(dated{[]string{"x", "y"}, 1 << 31, &b, when}, dated{nil, 2, nil, when}, dated{nil, 3, &b, when})
	check(t, []example{
		{name: "timestamps", content: file, want: "1960-12-03T08:30:00.25Z 2147483648 b|1960-12-03T08:30:00.25Z 3 b"},
		{name: "decimals", content: gzipped(parquetOf(exact{1, 2e7, -150})), want: "-1.5 1 20000000"},
		{name: "cut", content: file[:len(file)-20], fails: "cut short"},
	})
}

// A damaged file gives an error or the same contacts, wherever the format has a checksum.
func TestDamageIsNoticed(t *testing.T) {
	const content, want = "1 a b\n2 b c\n", "1 a b|2 b c"
	for _, file := range []string{gzipped(content), gzipped(tarred("a", content)), zipped("a", content)} {
		for i := 4; i < len(file); i++ {
			flipped := file[:i] + string([]byte{file[i] ^ 0x55}) + file[i+1:]
			got, flipErr := readText(t, flipped, Options{})
			_, cutErr := readText(t, file[:i], Options{})
			if flipErr == nil && got.String() != want || cutErr == nil {
				t.Errorf("byte %d of %q: got %q, %v", i, file, got, errors.Join(flipErr, cutErr))
			}
		}
	}
}

func TestWhatOnlyLaterRowsShow(t *testing.T) {
	const row, many = `{"t":1,"u":"a","v":"b"}` + "\n", table.SampleRows + 1
	const statement = "--time-unit 1m --resolution 1m"
	for _, c := range []struct{ content, warning string }{
		{strings.Repeat(row, many) + `{"t":1,"u":"a","v":"b","end":2}`, `not ["end"]`},
		{"t,u,v\n" + strings.Repeat("1,a,b\n", many) + "1700000000000,a,b\n", "Unix time in milliseconds"},
		{"time,u,v,tplex\n" + strings.Repeat("1,"+strings.Repeat("a", 100)+",b,\n", many) + "1,a,b," + statement, `"tplex" is empty`},
	} {
		if got, err := readText(t, c.content, Options{}); err != nil || !strings.Contains(strings.Join(got.Warnings, "\n"), c.warning) {
			t.Errorf("got %q, %v; want %q", got.Warnings, err, c.warning)
		}
	}
	sorted := `[{"time":1,"u":"a","v":"b","tplex":null},{"time":2,"u":"a","v":"b","tplex":"` + statement + `"}]`
	check(t, []example{{name: "a sorted export", content: sorted, want: at("1", "2"), note: "times in minutes"}})
}

func TestGraphFormats(t *testing.T) {
	const banner = "%%MatrixMarket matrix coordinate real general\r\n% by hand\r\n"
	check(t, []example{
		{name: "weights", content: banner + "3 3 2\r\n1 2 0.5\r\n2 3 7\r\n", options: Options{Keep: []string{"weight<1"}}, want: "0 1 2"},
		{name: "Unix times", content: banner + "3 3 2\n1 2 1400000000\n2 3 1400000009\n", want: "1400000000 1 2|1400000009 2 3"},
		{name: "times by flag", content: banner + "3 3 1\n1 2 5\n", options: Options{Columns: "u,v,time"}, want: "5 1 2"},
		{name: "not square", content: banner + "2 3 1\n1 2 1\n", want: "0 1 2", note: "not square"},
		{name: "dense", content: "%%MatrixMarket matrix array real general\n2 2\n1\n", fails: "only the coordinate format"},
		{name: "cut short", content: "p edge 9 7\nn 1 4\ne 1 2\nc mid\ne 2 3\n", want: "0 1 2|0 2 3", note: "states 7 edges, but has 2"},
		{name: "a bad line", content: "c\np edge 3 2\ne 1 2\ne 2 x\n", fails: ":4: no edge"},
	})
}

func TestNestedJSON(t *testing.T) {
	check(t, []example{
		{name: "paths", content: `{"t":1,"d":{"a.b":{"c":"x"},"to":[{"id":7},{}],"rssi":-50}}`,
			options: Options{Columns: "u=d.a.b.c,v=d.to.id", Keep: []string{"d.rssi>-60"}}, want: "1 x 7"},
		{name: "fields are no labels", content: `{"t":1,"u":"a","v":{"name":"b"}}` + "\n" + `{"t":1,"u":"b","v":{"name":"c","age":3}}`, fails: "no label"},
		{name: "a wrong path", content: `{"t":1,"d":{"a":1}}`, options: Options{Columns: "u=d.a,v=d.b"}, fails: `names "d.b"`},
	})
}
