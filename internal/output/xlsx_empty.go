package output

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
)

// emptyWorkbook has every sheet that some tables of known Length need, with only its header.
func emptyWorkbook(tables []Table) (_ *zip.Reader, err error) {
	file := excelize.NewFile().SetZipWriter(func(w io.Writer) excelize.ZipWriter { return fastZip(w) })
	defer func() { err = errors.Join(err, file.Close()) }()
	bold, err := file.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	if err != nil {
		return nil, err
	}
	if err := file.SetSheetName(file.GetSheetName(0), sheetName(tables[0].Name, 1)); err != nil {
		return nil, err
	}
	for _, table := range tables {
		widths := columnWidths(table)
		for part := range max(1, (table.Length+sheetRows-1)/sheetRows) {
			if err := addSheet(file, sheetName(table.Name, part+1), table.Columns, widths, bold); err != nil {
				return nil, err
			}
		}
	}
	packed, err := file.WriteToBuffer()
	if err != nil {
		return nil, err
	}
	return zip.NewReader(bytes.NewReader(packed.Bytes()), int64(packed.Len()))
}

// addSheet adds a sheet with a header that stays in view.
func addSheet(file *excelize.File, name string, columns []string, widths []int, style int) error {
	if _, err := file.NewSheet(name); err != nil {
		return err
	}
	sheet, err := file.NewStreamWriter(name)
	if err != nil {
		return err
	}
	for i, width := range widths {
		if err := sheet.SetColWidth(i+1, i+1, float64(width)); err != nil {
			return err
		}
	}
	if err := sheet.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}); err != nil {
		return err
	}
	header := make([]any, len(columns))
	for i, column := range columns {
		header[i] = sheetText(column)
	}
	if err := sheet.SetRow("A1", header, excelize.RowOpts{StyleID: style}); err != nil {
		return err
	}
	return sheet.Flush()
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

// sheetText fits in a cell, whose limit counts UTF-16 units, of which a character may take two.
func sheetText(text string) string { return cut(plain(text), excelize.TotalCellChars/2) }

// cut shortens text to at most limit characters, ending it in an ellipsis.
func cut(text string, limit int) string {
	if len(text) <= limit || utf8.RuneCountInString(text) <= limit {
		return text
	}
	return string([]rune(text)[:limit-1]) + "…"
}
