package source

import (
	"bytes"
	"context"
	"strings"

	"github.com/xuri/excelize/v2"

	"biview/internal/base/lazyregexp"
	"biview/loaders/internal/text"
)

// sheetText writes a sheet as tab-separated lines of equal width.
func (s *Source) sheetText(ctx context.Context, book *excelize.File, limit int64) ([]byte, error) {
	const labelCost = 80
	var rows []sheetRow
	var widest, size int64
	err := eachRow(book, s.Sheet, func(cells, shown []string) error {
		row := newSheetRow(cells, shown)
		rows = append(rows, row)
		widest, size = max(widest, int64(len(cells))), size+int64(len(row.line)+labelCost*len(row.labelled))
		if size+widest*int64(len(rows)) > limit {
			return tooLarge(limit)
		}
		return ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	places := findIDPlaces(rows)
	if warning := places.longIDWarning(rows, func(row, column int) bool { return holdsNumber(book, s.Sheet, row, column) }); warning != "" {
		s.Warnings = append(s.Warnings, warning)
	}
	places.showIDs(rows)
	var lines bytes.Buffer
	for _, row := range rows {
		if row.line != "" {
			lines.WriteString(row.line + strings.Repeat("\t", int(widest)-1-strings.Count(row.line, "\t")))
		}
		lines.WriteByte('\n')
	}
	return lines.Bytes(), nil
}

// newSheetRow keeps values as stored, since a number's display is rounded.
// Dates and padded ids, which are stored as plain numbers, come as displayed.
func newSheetRow(cells, shown []string) sheetRow {
	var row sheetRow
	for i, cell := range cells {
		switch {
		case i >= len(shown) || shown[i] == cell:
		case shownAsName().MatchString(shown[i]):
			cell = shown[i]
		case showsAsID(cell, shown[i]):
			if row.labelled == nil {
				row.labelled = make(map[int]string)
			}
			row.labelled[i] = shown[i]
		}
		if cells[i] = text.AsCell(cell); cell != "" {
			row.filled++
		}
	}
	row.line = strings.Join(cells, "\t")
	return row
}

// holdsNumber tells a number from a text of digits. Rows and columns count from 0.
func holdsNumber(book *excelize.File, sheet string, row, column int) bool {
	cell, _ := excelize.CoordinatesToCellName(column+1, row+1) // The cell has just been read.
	kind, err := book.GetCellType(sheet, cell)
	return err == nil && (kind == excelize.CellTypeNumber || kind == excelize.CellTypeUnset)
}

// shownAsName matches a date, or a number padded with zeros, as a sheet displays it.
var shownAsName = lazyregexp.New(`^(\d+[-/]\d+[-/]\d+|\d+\.\d+\.\d{4}|\d+[-/ .]+[A-Za-z]{3}|[A-Za-z]{3,}[-/ ]\d|0\d+$)`)

// eachRow gives each row's values as stored, and as displayed if that could matter.
func eachRow(book *excelize.File, sheet string, do func(cells, shown []string) error) error {
	stored, err := book.Rows(sheet)
	if err != nil {
		return damaged(err)
	}
	var shown *excelize.Rows
	if formatsNumbers(book) {
		if shown, err = book.Rows(sheet); err != nil {
			return damaged(err)
		}
	}
	for stored.Next() {
		cells, err := stored.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return damaged(err)
		}
		var displayed []string
		if shown != nil && shown.Next() {
			displayed, _ = shown.Columns() // The same row has just been read without error.
		}
		if err := do(cells, displayed); err != nil {
			return err
		}
	}
	if err := stored.Error(); err != nil {
		return damaged(err)
	}
	return nil
}

// formatsNumbers reports whether any style could show a number as a date or
// pad it. The built-in formats below 14 do neither (ECMA-376 part 1, 18.8.30).
func formatsNumbers(book *excelize.File) bool {
	const firstDateFormat = 14
	if book.Styles == nil || book.Styles.CellXfs == nil {
		return false
	}
	for _, style := range book.Styles.CellXfs.Xf {
		if style.NumFmtID != nil && *style.NumFmtID >= firstDateFormat {
			return true
		}
	}
	return false
}
