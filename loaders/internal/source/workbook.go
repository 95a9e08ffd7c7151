package source

import (
	"archive/zip"
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"biview/internal/base/memory"
)

// openWorkbook replaces the content by one sheet's cells as tab-separated text, a line for each row.
func (s *Source) openWorkbook(ctx context.Context, config Config) (err error) {
	// The library holds the archive, its XML and the shared strings, and the text comes on top.
	limit := max(1, config.Memory/4)
	archive, err := io.ReadAll(io.LimitReader(s.content, limit))
	if err != nil {
		return err
	}
	defer func() {
		if cause := recover(); cause != nil {
			err = damaged(fmt.Errorf("%v", cause))
		}
	}()
	if err := checkArchive(archive, limit); err != nil {
		return err
	}
	book, err := excelize.OpenReader(bytes.NewReader(archive), excelize.Options{UnzipSizeLimit: limit, UnzipXMLSizeLimit: limit})
	if err != nil {
		return damaged(err)
	}
	defer func() { _ = book.Close() }() // It removes only temporary files, and the limits allow none.
	if s.Sheet, err = chooseSheet(book, config.Sheet); err != nil {
		return err
	}
	text, err := s.sheetText(ctx, book, limit)
	s.content, s.total = bufio.NewReader(bytes.NewReader(text)), func() int64 { return int64(len(text)) }
	return err
}

func damaged(cause error) error {
	return fmt.Errorf("the workbook is damaged or truncated (%w); save it again", cause)
}

func tooLarge(limit int64) error {
	return fmt.Errorf("the workbook unpacks to more than the %s of memory that can be spared; save the sheet as CSV", memory.Describe(limit))
}

func checkArchive(archive []byte, limit int64) error {
	if int64(len(archive)) == limit {
		return tooLarge(limit)
	}
	index, err := zip.NewReader(bytes.NewReader(archive), int64(len(archive)))
	if err != nil {
		return damaged(err)
	}
	if !slices.ContainsFunc(index.File, func(f *zip.File) bool { return strings.HasSuffix(f.Name, "workbook.xml") }) {
		return errors.New("this zip archive is not an .xlsx workbook; unpack it (for .qza: qiime tools export), or save it as .xlsx")
	}
	left := uint64(limit)
	for _, file := range index.File {
		if file.UncompressedSize64 > left {
			return tooLarge(limit)
		}
		left -= file.UncompressedSize64
	}
	return nil
}

// chooseSheet returns the sheet asked for, or else the only visible one that holds a table.
func chooseSheet(book *excelize.File, wanted string) (string, error) {
	sheets := book.GetSheetList()
	if len(sheets) == 0 {
		return "", damaged(errors.New("no sheets"))
	}
	if wanted != "" {
		if i := slices.IndexFunc(sheets, func(name string) bool { return strings.EqualFold(name, wanted) }); i >= 0 {
			return sheets[i], nil
		}
		if n, err := strconv.Atoi(wanted); err == nil && n >= 1 && n <= len(sheets) {
			return sheets[n-1], nil
		}
		return "", fmt.Errorf("--sheet %q is not among the workbook's sheets, %q", wanted, sheets)
	}
	if len(sheets) == 1 {
		return sheets[0], nil
	}
	tables := slices.DeleteFunc(slices.Clone(sheets), func(name string) bool { return !showsTable(book, name) })
	if len(tables) > 1 {
		return "", fmt.Errorf("the sheets %q all hold tables; choose one with --sheet", tables)
	}
	return append(tables, sheets[0])[0], nil
}

// showsTable reports whether a sheet is visible and has, near its top, two rows of two cells or more.
func showsTable(book *excelize.File, sheet string) bool {
	const rowsSearched = 100
	visible, _ := book.GetSheetVisible(sheet)
	rows, err := book.Rows(sheet)
	if !visible || err != nil {
		return false
	}
	wide := 0
	for i := 0; i < rowsSearched && wide < 2 && rows.Next(); i++ {
		cells, _ := rows.Columns(excelize.Options{RawCellValue: true})
		if len(slices.DeleteFunc(cells, func(cell string) bool { return cell == "" })) > 1 {
			wide++
		}
	}
	return wide == 2
}
