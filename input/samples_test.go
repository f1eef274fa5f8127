package input

import (
	"path/filepath"
	"strings"
	"testing"
)

// The files of testdata/formats each use a corner of their format.
func TestSamplesOfFormats(t *testing.T) {
	for _, e := range []example{
		{name: "hive", want: "2024-07-01T12:00:00Z 1 2|2024-07-01T12:05:00Z 1 4|"},
		{name: "spark", want: at("1")},
		{name: "arrow-duration.parquet", options: Options{Columns: "duration=length"}, want: "2024-07-01T12:00:00Z..2024-07-01T12:05:00Z a b"},
		{name: "int96.parquet", options: Options{Timezone: "Europe/Paris"}, want: at("2024-07-01T12:00:00Z")},
		{name: "float32.parquet", want: "1385982080 33554448 b|1385982208 1073741824 b"},
		{name: "period_h.parquet", want: "2025-03-13T09:00:00Z a b|2025-03-13T10:00:00Z a c|2025-03-13T11:00:00Z b c"},
		{name: "period-index.parquet", options: Options{Timezone: "Europe/Paris"}, want: "2025-02-28T23:00:00Z a b|2025-03-31T22:00:00Z b c"},
		{name: "timetz.parquet", options: Options{Timezone: "Europe/Paris"}, want: at("2025-03-13T11:00:00Z")},
		{name: "formula.xlsx", fails: "never calculated, first in row 2"},
		{name: "merged.xlsx", want: "2025-03-13T09:00:00Z a b|2025-03-13T10:00:00Z a c|2025-03-13T11:00:00Z b c"},
		{name: "lz4.parquet", want: "0 person0 other0|1 person1 other1|"},
		{name: "lz4raw-bad-byte.parquet", fails: "damaged"},
		{name: "surrogates.xlsx", want: "1 Sam 😀 Kim|2 Sam 🐱 Kim|3 𠮷田 𡈽田"},
		{name: "format-53.xlsx", want: "2023-03-15T12:00:00Z a b|2023-03-16T12:00:00Z a c"},
		{name: "epoch-1904.xlsx", options: Options{TimeFormat: "excel"}, want: at("2023-03-15T12:00:00Z")},
		{name: "early-1900.xlsx", want: at("1900-01-01T08:30:00Z", "1900-02-28T12:00:00Z", "1900-03-01T12:00:00Z")},
		{name: "strict-dates.xlsx", want: "2024-04-01T08:00:00Z p0 q0|2024-04-01T08:30:00Z p1 q1|"},
		{name: "duration.xlsx", options: Options{Columns: "duration=len"}, want: "2023-03-15T12:00:00Z..2023-03-15T12:05:00Z a b"},
		{name: "format-literals.xlsx", want: "1 T007 S007|2 001-2345 8"},
		{name: "part-name.xlsx", want: at("2023-03-15T12:00:00Z")},
		{name: "utf16.xlsx", want: at("2023-03-15T12:00:00Z")},
		{name: "mail-zone.csv", want: "2024-05-06T07:10:00Z ada bo|2024-12-02T08:10:00Z bo cy"},
		{name: "compact-date.csv", want: "2024-05-06T09:10:00Z ada bo|2024-05-06T09:15:00Z bo cy|2024-05-06T14:20:00Z ada cy"},
		{name: "february-29.csv", options: Options{TimeFormat: "%b %d %H:%M:%S"}, want: "1972-02-28T12:00:00Z a b|1972-02-29T12:00:00Z a c|1972-03-01T12:00:00Z b c"},
		{name: "export.json", want: "1 ada bo|2 bo cy"},
		{name: "contacts.sqlite", fails: "SQLite database: pipe a query in"},
	} {
		t.Run(e.name, func(t *testing.T) {
			got, err := readAll(t.Context(), e.options, filepath.Join("testdata", "formats", e.name))
			onlyTheFirst := strings.HasSuffix(e.want, "|")
			switch {
			case e.fails != "":
				if err == nil || !strings.Contains(err.Error(), e.fails) {
					t.Errorf("got the error %v, want one with %q", err, e.fails)
				}
			case err != nil:
				t.Error(err)
			case got.String() != e.want && (!onlyTheFirst || !strings.HasPrefix(got.String(), e.want)):
				t.Errorf("got %.900q, want %q", got, e.want)
			}
		})
	}
}
