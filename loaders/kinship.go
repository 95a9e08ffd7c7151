package loaders

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"biview/engine"
	"biview/internal/base/naming"
)

// matrixExtensions are those of PLINK's and GCTA's matrices, whose ids are in a file beside them.
var matrixExtensions = []string{".grm", ".rel", ".king", ".mibs"}

// ReadKinship reads a square table of relatedness. That is a table with ids on
// both sides; a list of pairs, such as PLINK's .kin0 or .genome; or a matrix of
// PLINK (.rel, .king, .mibs) or GCTA (.grm), as text, binary or sparse, with
// its .id file beside it. path may also be that .id file, or the prefix that GCTA takes.
func ReadKinship(ctx context.Context, path string, o Options) (*engine.Table, error) {
	path = FindKinship(path)
	if stem, ok := strings.CutSuffix(path, ".bin"); ok {
		return readBinaryKinship(ctx, path, stem, o)
	}
	t, notices, err := read(ctx, path, o, parseKinship)
	if err != nil {
		return nil, err
	}
	t.Notices = notices
	return t, nil
}

// FindKinship returns the matrix that an .id file or a prefix stands for, or else path.
func FindKinship(path string) string {
	stem, isID := strings.CutSuffix(path, ".id")
	if _, err := os.Stat(path); err == nil && !isID || path == "-" || path == "" {
		return path
	}
	for _, extension := range append([]string{""}, matrixExtensions...) {
		if found := firstExisting(stem+extension+".bin", stem+extension, stem+extension+".sp"); found != "" {
			return found
		}
	}
	return path
}

func parseKinship(in *input) (*engine.Table, error) {
	name := strings.TrimSuffix(strings.TrimSuffix(in.path, ".gz"), ".zst")
	stem, sparse := strings.CutSuffix(name, ".sp")
	if columns := findPairColumns(in.peek().Text); columns != nil {
		return columns.parse(in)
	}
	if !slices.Contains(matrixExtensions, filepath.Ext(stem)) || firstExisting(stem+".id") == "" && !startsWithNumber(in.peek().Text) {
		return parseTable(in)
	}
	t, err := newKinshipOf(in, stem)
	switch {
	case err != nil:
		return nil, err
	case sparse:
		return t, readIndexedPairs(in, t, 0, 3)
	case filepath.Ext(stem) == ".grm" && slices.Equal(firstFields(in.peek().Text, 2), []string{"1", "1"}):
		return t, readIndexedPairs(in, t, 1, 4)
	}
	return t, readMatrixRows(in, t)
}

func firstFields(line string, count int) []string {
	fields := strings.Fields(line)
	return fields[:min(count, len(fields))]
}

func startsWithNumber(line string) bool {
	first := firstFields(line, 1)
	return len(first) == 1 && strings.Trim(first[0], "0123456789.e-") == ""
}

// newKinshipOf returns a table of zeros for the ids in stem.id.
func newKinshipOf(in *input, stem string) (*engine.Table, error) {
	path := firstExisting(stem + ".id")
	if path == "" {
		return nil, in.errorf("its ids should be beside it in %s.id, which does not exist", stem)
	}
	ids, err := readCompanion(in, path, parseKinshipIDs)
	if err != nil {
		return nil, err
	}
	return newKinship(in, ids)
}

func newKinship(in *input, ids []string) (t *engine.Table, err error) {
	t = &engine.Table{Source: in.name, Rows: ids, Columns: ids}
	t.Values, err = in.allocate(len(ids), len(ids))
	return t, err
}

// parseKinshipIDs reads lines of a family and an individual, or of an individual alone.
func parseKinshipIDs(in *input) ([]string, error) {
	var families, individuals []string
	column := 1
	for line := range in.lines {
		fields := strings.Fields(line.Text)
		if individuals == nil && len(fields) > 0 && (fields[0] == "#FID" || fields[0] == "#IID") {
			column = max(0, slices.Index(fields, "IID"))
		} else if len(fields) > 0 {
			families = append(families, in.keep(fields[0], line.Number))
			individuals = append(individuals, in.keep(fields[min(column, len(fields)-1)], line.Number))
		}
	}
	if individuals == nil {
		return nil, in.errorf("there are no ids in it")
	}
	return plinkIDs(in, families, individuals), nil
}

func setRelatedness(t *engine.Table, i, j int, value float64) {
	t.Values[i*len(t.Rows)+j], t.Values[j*len(t.Rows)+i] = value, value
}

// kingOfSelf is anyone's kinship coefficient with themselves, which KING's triangles leave out.
const kingOfSelf = 0.5

// matrixShape is which cells of a symmetric matrix a file holds, row after row.
type matrixShape int

const (
	square matrixShape = iota
	triangle
	triangleWithoutDiagonal
)

// width is how many cells of a row the file holds.
func (s matrixShape) width(row, size int) int { return [...]int{size, row + 1, row}[s] }

func (s matrixShape) cells(size int) int64 {
	return int64(size) * int64(s.width(0, size)+s.width(size-1, size)) / 2
}

// fill takes each row from next. PLINK's "square0" has zeros above the diagonal, so only what is below counts there.
func (s matrixShape) fill(t *engine.Table, next func(row []float64) error) error {
	size, upperIsEmpty := len(t.Rows), true
	for i := range size {
		row := t.Values[i*size:][:size]
		if row[i] = kingOfSelf; s.width(i, size) == 0 {
			continue
		}
		if err := next(row[:s.width(i, size)]); err != nil {
			return err
		}
		upperIsEmpty = upperIsEmpty && !slices.ContainsFunc(row[i+1:], func(v float64) bool { return v != 0 })
	}
	for i := 0; i < size && upperIsEmpty; i++ {
		for j := range i {
			t.Values[j*size+i] = t.Values[i*size+j]
		}
	}
	return nil
}

func readMatrixRows(in *input, t *engine.Table) error {
	size, shape := len(t.Rows), square
	if len(strings.Fields(in.peek().Text)) == 1 && size > 1 {
		if shape = triangle; strings.Contains(filepath.Base(in.path), ".king") {
			shape = triangleWithoutDiagonal
		}
	}
	ids := fmt.Sprintf("the .id file has %s", naming.Counted(size, "id"))
	err := shape.fill(t, func(row []float64) (err error) {
		line, ok := in.next()
		fields := strings.Fields(line.Text)
		if !ok {
			return in.errorf("it has too few rows: %s", ids)
		} else if len(fields) != len(row) {
			return in.lineErrorf(line.Number, "there are %d values where %d should be: %s", len(fields), len(row), ids)
		}
		for j := 0; j < len(row) && err == nil; j++ {
			row[j], err = parseRelatedness(in, line.Number, fields[j])
		}
		return err
	})
	if line := in.peek(); err == nil && line.Number > 0 {
		return in.lineErrorf(line.Number, "it has too many rows: %s", ids)
	}
	return err
}
