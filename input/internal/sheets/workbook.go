// Package sheets reads the sheets of xlsx workbooks as tables.
//
// It reads them as streams, with encoding/xml alone. The library excelize spells a date as its cell shows it, which
// may drop the seconds, takes ten times as long, and loses characters beyond U+FFFF that are written as escapes.
package sheets

import (
	"archive/zip"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"path"
	"strconv"
	"strings"

	"github.com/tplexdb/tplex/input/internal/table"
)

// Limits on a workbook, far above real use.
const (
	MaxWorkbook   = 1 << 30   // bytes that it unpacks to
	maxPart       = 128 << 20 // bytes of a part that is not a sheet
	maxSharedText = 32 << 20  // bytes of distinct text, which is held in memory
	maxCount      = 1 << 17   // of parts, sheets, styles or number formats
)

// ErrNoWorkbook says that an archive is an ordinary one.
var ErrNoWorkbook = errors.New("no workbook")

// A workbook is what the sheets of an xlsx file share.
type workbook struct {
	*officePackage
	sheets       []sheetEntry
	from1904     bool           // days count from 1904, not 1900
	uncalculated bool           // its writer asks for all formulas to be calculated, having saved 0 or a stale value for them
	styles       []numberFormat // of each style of cell
	sharedText   strings.Builder
	sharedEnds   []int32 // of each shared string in sharedText
}

type sheetEntry struct {
	name, part string
	hidden     bool
}

// Read shows v the sheets of a workbook. Of several, it skips the hidden ones and those that isSidecar knows by name, such as "README".
func Read(ctx context.Context, file string, archive *zip.Reader, isSidecar func(string) bool, v table.Visitor) error {
	book, err := open(ctx, archive)
	if err != nil {
		return err
	}
	if len(book.sheets) == 1 {
		return book.visitSheet(file, book.sheets[0].part, v)
	}
	for _, sheet := range book.sheets {
		name := file + "/" + table.Excerpt(sheet.name)
		if sheet.hidden || isSidecar(sheet.name) {
			v.Skip(name)
			continue
		}
		err := book.visitSheet(name, sheet.part, v)
		if errors.Is(err, table.ErrNoColumns) { // notes beside the data
			v.Skip(name)
			continue
		}
		if err != nil {
			return table.InFile(name, err)
		}
	}
	return nil
}

// open reads all of a workbook but its sheets.
func open(ctx context.Context, archive *zip.Reader) (*workbook, error) {
	b := &workbook{officePackage: newPackage(ctx, archive)}
	main, err := b.mainPart()
	switch {
	case err != nil:
		return nil, err
	case path.Ext(main) == ".bin", b.has("META-INF/manifest.xml"):
		return nil, errors.New("xlsb and OpenDocument files are not read: save it as xlsx or CSV")
	case main == "":
		return nil, ErrNoWorkbook
	case b.has("word/document.xml"), b.has("ppt/presentation.xml"):
		return nil, errors.New("it is a Word or PowerPoint file, not a table")
	}
	if err := checkSize(archive); err != nil {
		return nil, err
	}
	links, err := b.relationships(main)
	if err != nil {
		return nil, err
	}
	if err := b.loadSheetList(main, links); err != nil {
		return nil, err
	}
	if part := firstOfKind(links, "styles"); part != "" {
		if err := b.loadStyles(part); err != nil {
			return nil, err
		}
	}
	// Some writers link to shared strings and, having none, leave the part out.
	if part := firstOfKind(links, "sharedStrings"); b.has(part) {
		return b, b.scan(part, b.addSharedString)
	}
	return b, nil
}

// checkSize can trust the sizes, since archive/zip fails on an entry that is longer than it says.
func checkSize(archive *zip.Reader) error {
	var size uint64
	for _, entry := range archive.File {
		size += min(entry.UncompressedSize64, MaxWorkbook+1)
		if size > MaxWorkbook {
			return fmt.Errorf("the workbook unpacks to more than the limit of %d MiB: save it as CSV", MaxWorkbook>>20)
		}
	}
	return nil
}

func checkCount(count int, what string) error {
	if count > maxCount {
		return fmt.Errorf("the workbook has more than the limit of %d %s: save it as CSV", maxCount, what)
	}
	return nil
}

func (b *workbook) loadSheetList(main string, links []relationship) error {
	parts := map[string]string{} // by id
	for _, link := range links {
		if link.kind == "worksheet" {
			parts[link.id] = link.target
		}
	}
	return b.scan(main, func(_ *xmlPart, e xml.StartElement) error {
		switch part := parts[attribute(e, "id")]; {
		case e.Name.Local == "workbookPr":
			b.from1904 = b.from1904 || table.IsOneOf(attribute(e, "date1904"), "1 true")
		case e.Name.Local == "calcPr":
			b.uncalculated = table.IsOneOf(attribute(e, "fullCalcOnLoad"), "1 true")
		case e.Name.Local == "sheet" && part != "":
			hidden := table.IsOneOf(attribute(e, "state"), "hidden veryHidden")
			b.sheets = append(b.sheets, sheetEntry{attribute(e, "name"), part, hidden})
		}
		return checkCount(len(b.sheets), "sheets")
	})
}

func (b *workbook) loadStyles(part string) error {
	custom := map[string]numberFormat{} // by id
	inCellStyles := false
	return b.scan(part, func(p *xmlPart, e xml.StartElement) error {
		switch id := attribute(e, "numFmtId"); {
		case p.depth == 2:
			inCellStyles = e.Name.Local == "cellXfs"
		case e.Name.Local == "numFmt" && p.depth == 3: // deeper ones belong to conditional formatting
			custom[id] = parseNumberFormat(attribute(e, "formatCode"))
		case e.Name.Local == "xf" && inCellStyles:
			format, isCustom := custom[id]
			if !isCustom {
				format = builtInFormat(id)
			}
			b.styles = append(b.styles, format)
		}
		return checkCount(max(len(b.styles), len(custom)), "styles")
	})
}

// formatOf returns the number format of a style, which is the first if the cell names none.
func (b *workbook) formatOf(style string) numberFormat {
	index, _ := strconv.Atoi(style)
	if index < 0 || index >= len(b.styles) {
		return numberFormat{}
	}
	return b.styles[index]
}

func (b *workbook) addSharedString(p *xmlPart, e xml.StartElement) error {
	if e.Name.Local != "si" {
		return nil
	}
	text, _, err := p.text()
	if err != nil {
		return err
	}
	b.sharedText.WriteString(text)
	b.sharedEnds = append(b.sharedEnds, int32(b.sharedText.Len()))
	if b.sharedText.Len()+4*len(b.sharedEnds) > maxSharedText {
		return fmt.Errorf("the workbook has more than the limit of %d MiB of distinct text: save it as CSV", maxSharedText>>20)
	}
	return nil
}

func (b *workbook) sharedString(index string) (string, error) {
	i, err := strconv.Atoi(strings.TrimSpace(index))
	if err != nil || i < 0 || i >= len(b.sharedEnds) {
		return "", damagedWorkbook(errors.New("a cell's text is missing"))
	}
	var start int32
	if i > 0 {
		start = b.sharedEnds[i-1]
	}
	return b.sharedText.String()[start:b.sharedEnds[i]], nil
}
