package output

import (
	"archive/zip"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/klauspost/compress/flate"
	"github.com/xuri/excelize/v2"
)

// sheetRows is how many rows fit under a sheet's header. Longer tables go on in
// further sheets. It is a variable so that tests need not write a million rows.
var sheetRows = excelize.TotalRows - 1

// workbook adds tables to an xlsx file.
type workbook struct {
	file        *excelize.File
	headerStyle int
}

func writeXLSX(ctx context.Context, w io.Writer, tables []Table, provenance Provenance) (err error) {
	book := workbook{file: excelize.NewFile().SetZipWriter(fastZip)}
	defer func() { err = errors.Join(err, book.file.Close()) }()
	if book.headerStyle, err = book.file.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}}); err != nil {
		return err
	}
	if err := book.file.SetSheetName(book.file.GetSheetName(0), sheetName(tables[0].Name, 1)); err != nil {
		return err
	}
	for _, table := range slices.Concat(tables, []Table{provenance.table()}) {
		if err := book.add(ctx, table); err != nil {
			return err
		}
	}
	packed, err := book.file.WriteToBuffer()
	if err != nil {
		return err
	}
	return writeSortedZip(w, packed.Bytes())
}

// fastZip packs several times faster than the standard library's default.
func fastZip(w io.Writer) excelize.ZipWriter {
	archive := zip.NewWriter(w)
	archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) { return flate.NewWriter(w, 2) })
	return archive
}

// writeSortedZip copies an archive in order of name. excelize packs streamed
// sheets in a random order, so equal workbooks would differ in their bytes.
func writeSortedZip(w io.Writer, packed []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	if err != nil {
		return err
	}
	slices.SortFunc(archive.File, func(a, b *zip.File) int { return cmp.Compare(a.Name, b.Name) })
	sorted := zip.NewWriter(w)
	for _, file := range archive.File {
		if err := sorted.Copy(file); err != nil {
			return err
		}
	}
	return sorted.Close()
}

func (b workbook) add(ctx context.Context, table Table) error {
	if len(table.Columns) > excelize.MaxColumns {
		note := fmt.Sprintf("This table has %d columns, more than a sheet holds. See %s.tsv.", len(table.Columns), table.Name)
		table = Table{Name: table.Name, Columns: []string{note}, Rows: slices.Values([][]Cell{})}
	}
	sheet, err := b.startSheet(table, 1)
	if err != nil {
		return err
	}
	rows := 0
	for row := range table.Rows {
		if rows > 0 && rows%sheetRows == 0 {
			if err := sheet.Flush(); err != nil {
				return err
			}
			if sheet, err = b.startSheet(table, rows/sheetRows+1); err != nil {
				return err
			}
		}
		if err := cmp.Or(ctx.Err(), sheet.SetRow("A"+strconv.Itoa(rows%sheetRows+2), sheetValues(row))); err != nil {
			return err
		}
		rows++
	}
	return sheet.Flush()
}

// startSheet begins a part of a table, under a header that stays in view.
func (b workbook) startSheet(table Table, part int) (*excelize.StreamWriter, error) {
	name := sheetName(table.Name, part)
	if _, err := b.file.NewSheet(name); err != nil {
		return nil, err
	}
	sheet, err := b.file.NewStreamWriter(name)
	if err != nil {
		return nil, err
	}
	for i, width := range columnWidths(table) {
		if err := sheet.SetColWidth(i+1, i+1, float64(width)); err != nil {
			return nil, err
		}
	}
	if err := sheet.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}); err != nil {
		return nil, err
	}
	return sheet, sheet.SetRow("A1", sheetValues(table.header()), excelize.RowOpts{StyleID: b.headerStyle})
}

func sheetName(table string, part int) string {
	const room = excelize.MaxSheetNameLength - len(" 999")
	if part == 1 {
		return cut(table, excelize.MaxSheetNameLength)
	}
	return fmt.Sprintf("%s %d", cut(table, room), part)
}

// columnWidths suits the leading columns to their first rows.
func columnWidths(table Table) []int {
	const narrowest, widest, padding, rowsSeen, columnsFitted = 8, 50, 2, 100, 50
	widths := make([]int, min(len(table.Columns), columnsFitted))
	fit := func(row []Cell) {
		for i := range widths {
			widths[i] = max(widths[i], narrowest+padding, min(utf8.RuneCountInString(row[i].text), widest)+padding)
		}
	}
	fit(table.header())
	seen := 0
	for row := range table.Rows {
		fit(row)
		if seen++; seen == rowsSeen {
			break
		}
	}
	return widths
}

// sheetValues gives excelize the types that it stores as values, never as formulas.
func sheetValues(row []Cell) []any {
	values := make([]any, len(row))
	for i, cell := range row {
		if values[i] = cell.value(); cell.kind == textCell {
			// The limit counts UTF-16 units, of which a character may take two.
			values[i] = cut(plain(cell.text), excelize.TotalCellChars/2)
		}
	}
	return values
}

// cut shortens text to at most limit characters, ending it in an ellipsis.
func cut(text string, limit int) string {
	if utf8.RuneCountInString(text) <= limit {
		return text
	}
	return string([]rune(text)[:limit-1]) + "…"
}
