package output

import (
	"bytes"
	"context"
	"iter"
	"math"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"

	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/catalogue/column"
)

func writeFindings(t *testing.T, f Format) string {
	t.Helper()
	given := func(_ context.Context, _ *db.Selection, shares []float64) iter.Seq2[float64, error] {
		return Each(shares)
	}
	table := column.TableOf(given, []float64{2.0 / 3, 0.00025, math.NaN()},
		column.Fraction("share", func(x float64) float64 { return x }),
		column.Boolean("most", func(x float64) bool { return x > 0.5 }).When(func(x float64) bool { return x > 0 }),
		column.List("who", func(float64) []string { return []string{"a", "b"} }).OfLabels("their_"),
	)
	layout := AnalysisLayout{Headers: table.Headers, Show: []string{"role"}, Attributes: db.Attributes{"role": {"b": "cook"}}}
	var out bytes.Buffer
	w := NewWriter(&out, f, seconds, layout.Columns()...)
	must(t, WriteRows(w, table.Rows(t.Context(), nil), func(cells []column.Cell) error {
		layout.WriteRow(w, cells)
		return w.EndRow()
	}))
	return out.String()
}

func TestFractionsAndTruthValuesInEveryFormat(t *testing.T) {
	const csv = "share,most,who,their_role\n0.6666666666666666,true,a|b,|cook\n0.00025,false,a|b,|cook\n,,a|b,|cook\n"
	equal(t, writeFindings(t, CSV), csv)
	equal(t, writeFindings(t, TSV), strings.ReplaceAll(csv, ",", "\t"))
	equal(t, strings.ReplaceAll(writeFindings(t, JSONL), `,"who":["a","b"],"their_role":["","cook"]`, ""),
		`{"share":0.6666666666666666,"most":true}`+"\n"+`{"share":0.00025,"most":false}`+"\n"+`{"share":null,"most":null}`+"\n")
	equal(t, writeFindings(t, Table), ""+
		"  share  most   who   their_role\n"+
		"  0.667  true   a, b  , cook\n"+
		"0.00025  false  a, b  , cook\n"+
		"      -  -      a, b  , cook\n")
	for _, want := range []string{`"type":"float64","values":[0.6666666666666666,0.00025,null]`, `"type":"bool","values":[true,false,null]`} {
		if events := writeFindings(t, Events); !strings.Contains(events, want) {
			t.Errorf("%s lacks %s", events, want)
		}
	}

	type finding struct {
		Share *float64 `parquet:"share"`
		Most  *bool    `parquet:"most"`
	}
	file := writeFindings(t, Parquet)
	got, err := parquet.Read[finding](strings.NewReader(file), int64(len(file)))
	must(t, err)
	equal(t, got, []finding{{new(2.0 / 3), new(true)}, {new(0.00025), new(false)}, {}})
}
