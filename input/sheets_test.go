package input

import (
	"archive/zip"
	"fmt"
	"html"
	"strings"
	"testing"

	"github.com/tplexdb/tplex/input/internal/sheets"
)

// workbookOf returns an xlsx file with the given rows in each sheet. Style 1 is a date, 2 a time and 3 a code.
func workbookOf(properties string, sheets ...string) string {
	return styledWorkbook("[Red]000", properties, sheets...)
}

// styledWorkbook is like workbookOf, with a format code for style 3.
func styledWorkbook(code, properties string, sheets ...string) string {
	var entries, links string
	files := []string{
		"xl/styles.xml", `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="` + html.EscapeString(code) + `"/></numFmts><cellStyleXfs><xf/></cellStyleXfs>
			<cellXfs><xf numFmtId="0"/><xf numFmtId="22"/><xf numFmtId="21"/><xf numFmtId="164"/></cellXfs></styleSheet>`,
		"xl/text.xml", `<sst><si><t>a_x0020_b</t></si><si><r><t>Zo</t></r><r><t>ë</t></r><rPh><t>zo-ee</t></rPh></si></sst>`,
	}
	for i, rows := range sheets {
		entries += fmt.Sprintf(`<sheet name="S%d" r:id="r%[1]d"/>`, i)
		links += fmt.Sprintf(`<Relationship Id="r%d" Type="x/worksheet" Target="/xl/%[1]d.xml"/>`, i)
		files = append(files, fmt.Sprintf("xl/%d.xml", i), "<worksheet><sheetData>"+rows+"</sheetData></worksheet>")
	}
	return zipped(append(files, "xl/workbook.xml", "<workbook>"+properties+entries+"</workbook>", "xl/_rels/workbook.xml.rels",
		`<R><Relationship Type="x/styles" Target="styles.xml"/><Relationship Type="x/sharedStrings" Target="text.xml"/>`+links+"</R>")...)
}

func TestWorkbook(t *testing.T) {
	const ends = `<c t="s"><v>0</v></c><c t="s"><v>1</v></c></row>`
	const dated = `<row><c s="1"><v>41611.354166666664</v></c>` + ends
	const notes = `<row><c t="inlineStr"><is><t>Notes</t></is></c></row>`
	var bomb strings.Builder
	w := zip.NewWriter(&bomb)
	must(w.CreateRaw(&zip.FileHeader{Name: "xl/workbook.xml", UncompressedSize64: sheets.MaxWorkbook + 1}))
	check(t, []example{
		{name: "dates", content: workbookOf("", notes, dated), want: "2013-12-03T08:30:00Z a b Zoë", note: "skipped 1 file"},
		{name: "from 1904", content: workbookOf(`<workbookPr date1904="1"/>`, dated), want: "2017-12-04T08:30:00Z a b Zoë"},
		{name: "day and time", content: workbookOf("", `<row><c s="1"><v>41611</v></c><c s="2"><v>0.5</v></c>`+ends), want: "2013-12-03T12:00:00Z a b Zoë"},
		{
			name: "numbers", options: Options{Columns: "_,time,u,_,v"}, want: "0.1 007 8",
			content: workbookOf("", `<row r="3"><c r="B3"><f>1/10</f><v>0.10000000000000001</v></c><c s="3"><v>7</v></c><c r="E3"><v>8</v></c></row>`),
		},
		{name: "bad row", content: workbookOf("", dated+dated+`<row r="9"><c><v>5</v></c>`+ends), fails: ":9: unreadable time"},
		{name: "broken", content: workbookOf("", dated+"<row><c"), fails: "damaged"},
		{name: "huge", content: closed(w, &bomb), fails: "limit"},
	})
}

func textCells(texts ...string) (cells string) {
	for _, text := range texts {
		cells += `<c t="inlineStr"><is><t>` + text + `</t></is></c>`
	}
	return cells
}

func TestFormatsAddToLabelsButNotToNumbers(t *testing.T) {
	row := func(time, u, metres string) string {
		return `<row><c s="3"><v>` + time + `</v></c><c s="3"><v>` + u + `</v></c>` + textCells("b") + `<c s="3"><v>` + metres + `</v></c></row>`
	}
	rows := "<row>" + textCells("time", "u", "v", "metres") + "</row>" + row("1.25", "7", "1.96") + row("2", "8", "2")
	check(t, []example{
		{name: "a unit", content: styledWorkbook(`0.0" m"`, "", rows), options: Options{Keep: []string{"metres<2"}}, want: "1.25 7 m b"},
		{name: "a prefix", content: styledWorkbook(`"#"00`, "", rows), want: "1.25 #07 b|2 #08 b"},
	})
}

func TestFormulasWithoutValues(t *testing.T) {
	const recalculate, cause = `<calcPr fullCalcOnLoad="1"/>`, "never calculated, first in row 2"
	sheet := func(time, v, other string) string {
		return "<row>" + textCells("time", "u", "v", "note") + "</row><row>" + time + textCells("a") + v + other + "</row>"
	}
	const one, saved, unsaved, empty = `<c><v>1</v></c>`, `<c><f>0+1</f><v>1</v></c>`, `<c><f>0+1</f><v/></c>`, `<c t="str"><f>""</f><v/></c>`
	b := textCells("b")
	check(t, []example{
		{name: "calculated", content: workbookOf("", sheet(saved, b, empty)), want: at("1")},
		{name: "calculated as empty", content: workbookOf("", sheet(one, empty, "")+"<row>"+one+textCells("a", "b")+"</row>"), want: at("1")},
		{name: "a time", content: workbookOf("", sheet(unsaved, b, "")), fails: cause},
		{name: "a stale time", content: workbookOf(recalculate, sheet(saved, b, "")), fails: cause},
		{name: "a label", content: workbookOf("", sheet(one, unsaved, "")), fails: cause},
		{name: "not read", content: workbookOf(recalculate, sheet(one, b, saved)), want: at("1"), note: cause},
	})
	attributes := strings.NewReader(workbookOf("", "<row>"+textCells("vertex", "age")+"</row><row>"+b+unsaved+"</row>"))
	if got, err := Attributes(t.Context(), "-", Options{Stdin: attributes}); err == nil || !strings.Contains(err.Error(), cause) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestMergedCells(t *testing.T) {
	sheet := func(merges string, rows ...string) (xml string) {
		for _, row := range rows {
			xml += "<row>" + textCells(strings.Split(row, ",")...) + "</row>"
		}
		for merge := range strings.FieldsSeq(merges) {
			xml += `<x:mergeCell ref="` + merge + `"/>`
		}
		return workbookOf("", xml)
	}
	check(t, []example{
		{name: "down", content: sheet("B4:B5 A2:A4 B2:B3", "time,u,v", "1,a,b", ",,c", ",b,c", "2,,d"), want: "1 a b|1 a c|1 b c|2 b d"},
		{name: "in the last column", content: sheet("C2:C3", "time,u,v", "1,a,c", "2,b", "3,d"), want: "1 a c|2 b c", note: "empty endpoint"},
		{name: "over a hidden value", content: sheet("B2:B3", "time,u,v", "1,a,b", "2,x,c"), want: "1 a b|2 a c"},
		{name: "a title and a header", content: sheet("A1:C1 A2:A3 B2:C2", "Study", "time,people", ",u,v", "1,a,b"), want: at("1"), note: "time=time,u=u,v=v"},
	})
}

func TestCellsOfStrictWorkbooks(t *testing.T) {
	header := "<row>" + textCells("date", "time", "u", "v", "length") + "</row>"
	row := func(clock, length string) string {
		return `<row><c t="d" s="1"><v>2024-04-01</v></c><c t="d" s="2"><v>` + clock + `</v></c>` + textCells("a", "b") + `<c t="d" s="3"><v>` + length + `</v></c></row>`
	}
	for _, clock := range []string{"08:29:59.99999979", "T08:30:00", "1899-12-30T08:30:00.0000002"} {
		check(t, []example{{
			name: clock, content: styledWorkbook("[h]:mm", "", header+row(clock, "PT26H")), options: Options{Columns: "duration=length"},
			want: "2024-04-01T08:30:00Z..2024-04-02T10:30:00Z a b",
		}})
	}
}

func TestPackages(t *testing.T) {
	const link = `<R><Relationship Id="r" Type="x/%s" Target="%s"/></R>`
	sheet := "<worksheet><row>" + textCells("1", "a_xD83D_", "_x005F_x0041_") + "</row></worksheet>"
	check(t, []example{
		{
			name: "names in any spelling", want: "1 a_xD83D_ _x0041_",
			content: zipped("_rels/.rels", fmt.Sprintf(link, "officeDocument", "/Book/Main.xml"), "book/main.xml", `<w><sheet name="S" id="r"/></w>`,
				`book\_rels\main.xml.rels`, fmt.Sprintf(link, "worksheet", "../my%20sheet.xml"), "my sheet.xml", sheet),
		},
		{name: "Word", content: zipped("_rels/.rels", fmt.Sprintf(link, "officeDocument", "word/document.xml"), "word/document.xml", ""), fails: "Word"},
		{name: "binary", content: zipped("_rels/.rels", fmt.Sprintf(link, "officeDocument", "xl/workbook.bin")), fails: "xlsb"},
		{name: "OpenDocument", content: zipped("META-INF/manifest.xml", ""), fails: "OpenDocument"},
	})
}

// FuzzSheet checks that any XML in a sheet gives an error or contacts with labels.
func FuzzSheet(f *testing.F) {
	f.Add(`<row r="2"><c r="A2" s="1"><v>41611.5</v></c><c t="s"><v>0</v></c><c t="inlineStr"><is><t>b</t></is></c></row>`)
	f.Fuzz(func(t *testing.T, rows string) {
		got, err := readText(t, workbookOf("", rows), Options{})
		if err == nil && (len(got.contacts) == 0 || got.contacts[0].U == "") {
			t.Errorf("got %q", got)
		}
	})
}
