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

	"github.com/klauspost/compress/flate"
	"github.com/xuri/excelize/v2"

	"biview/engine"
	"biview/internal/base/spill"
)

// sheetRows is how many rows fit under a sheet's header. Longer tables go on in
// further sheets. It is a variable so that tests need not write a million rows.
var sheetRows = excelize.TotalRows - 1

// xlsxLevel packs several times faster than the standard library's default.
const xlsxLevel = 2

// workbook fills the sheets of an empty xlsx file with rows.
type workbook struct {
	empty   *zip.Reader
	archive *zip.Writer
	// sheets and rows count those done.
	sheets, rows int
	report       func(rows int) error
}

// writeXLSX packs the sheets in the order of their rows, and then copies them in the order of their names.
func writeXLSX(ctx context.Context, w io.Writer, tables []Table, provenance Provenance, progress engine.Progress) (err error) {
	tables, rows := slices.Concat(tables, []Table{provenance.table()}), 0
	for i, table := range tables {
		tables[i] = table.forSheets()
		rows += tables[i].Length
	}
	empty, err := emptyWorkbook(tables)
	if err != nil {
		return err
	}
	packed := &spill.File{Memory: 16 << 20}
	defer func() { err = errors.Join(err, packed.Close()) }()
	book := workbook{empty: empty, archive: fastZip(packed), report: func(done int) error {
		progress.Report(float64(done) / float64(max(1, rows)))
		return ctx.Err()
	}}
	for _, table := range tables {
		if err := book.add(table); err != nil {
			return err
		}
	}
	if err := book.archive.Close(); err != nil {
		return err
	}
	filled, err := zip.NewReader(packed, packed.Size())
	if err != nil {
		return err
	}
	return writeSortedZip(w, slices.Concat(filled.File, empty.File))
}

// forSheets returns a table whose Length is known, and whose columns fit in a sheet.
func (t Table) forSheets() Table {
	if len(t.Columns) > excelize.MaxColumns {
		note := fmt.Sprintf("This table has %d columns, more than a sheet holds. See %s.tsv.", len(t.Columns), t.Name)
		return Table{Name: t.Name, Columns: []string{note}, Rows: slices.Values([][]Cell{})}
	}
	if t.Length == 0 {
		for range t.Rows {
			t.Length++
		}
	}
	return t
}

func fastZip(w io.Writer) *zip.Writer {
	archive := zip.NewWriter(w)
	archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) { return flate.NewWriter(w, xlsxLevel) })
	return archive
}

// writeSortedZip copies the first file of each name, in order of name, so that equal workbooks have equal bytes.
func writeSortedZip(w io.Writer, files []*zip.File) error {
	slices.SortStableFunc(files, func(a, b *zip.File) int { return cmp.Compare(a.Name, b.Name) })
	sorted := zip.NewWriter(w)
	for _, file := range slices.CompactFunc(files, func(a, b *zip.File) bool { return a.Name == b.Name }) {
		if err := sorted.Copy(file); err != nil {
			return err
		}
	}
	return sorted.Close()
}

func (b *workbook) add(table Table) error {
	encoder, rows := newSheetEncoder(len(table.Columns)), 0
	sheet, err := b.nextSheet()
	if err != nil {
		return err
	}
	for row := range table.Rows {
		if rows > 0 && rows%sheetRows == 0 {
			if err := sheet.finish(); err != nil {
				return err
			}
			if sheet, err = b.nextSheet(); err != nil {
				return err
			}
		}
		if sheet.pending = encoder.appendRow(sheet.pending, rows%sheetRows+2, row); len(sheet.pending) >= chunk {
			if err := cmp.Or(b.report(b.rows+rows), sheet.flush()); err != nil {
				return err
			}
		}
		rows++
	}
	b.rows += rows
	return cmp.Or(table.failure(), sheet.finish())
}

// openSheet is a sheet whose rows are being written.
type openSheet struct {
	w io.Writer
	// pending is still to be written, and so is the end, after the last row.
	pending, end []byte
}

func (b *workbook) nextSheet() (*openSheet, error) {
	b.sheets++
	name := fmt.Sprintf("xl/worksheets/sheet%d.xml", b.sheets)
	file, err := b.empty.Open(name)
	if err != nil {
		return nil, err
	}
	text, err := io.ReadAll(file)
	if err = errors.Join(err, file.Close()); err != nil {
		return nil, err
	}
	end := bytes.LastIndex(text, []byte("</sheetData>"))
	if end < 0 {
		return nil, fmt.Errorf("%s has no place for rows", name)
	}
	w, err := b.archive.Create(name)
	return &openSheet{w, text[:end:end], text[end:]}, err
}

func (s *openSheet) flush() error {
	_, err := s.w.Write(s.pending)
	s.pending = s.pending[:0]
	return err
}

func (s *openSheet) finish() error {
	s.pending = append(s.pending, s.end...)
	return s.flush()
}
