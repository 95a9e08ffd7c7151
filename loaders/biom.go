package loaders

import (
	"math"
	"slices"
	"strings"

	"biview/engine"
	"biview/internal/base/naming"
	"biview/internal/base/packed"
)

// biomFile is a table in version 1 of the Biological Observation Matrix format (McDonald et al. 2012), which is JSON.
type biomFile struct {
	// sides are the rows, which are observations, and the columns, which are samples.
	sides             [2]biomSide
	shape, matrixType string
	// numbers holds the lists of "data" end to end, of which there are so many. width is their length, or -1 if it varies.
	numbers      []float64
	lists, width int
	hasData      bool
}

// biomSide is the ids of the rows or the columns, and a field for each key of their metadata.
type biomSide struct {
	ids    []string
	fields []engine.Field
	places map[string]int
}

func parseBIOM(in *input) (*engine.Table, error) {
	b, err := decodeBIOM(in)
	if err != nil {
		return nil, err
	}
	if !b.hasData || b.sides[0].places == nil || b.sides[1].places == nil {
		return nil, in.errorf(`this is JSON, but lacks the "rows", "columns" and "data" of a BIOM table; export the table as text`)
	}
	t := &engine.Table{Rows: b.sides[0].ids, Columns: b.sides[1].ids, SamplesIn: engine.InColumns}
	rows, columns := len(t.Rows), len(t.Columns)
	if b.shape != "" && strings.ReplaceAll(b.shape, ".0", "") != countingName(rows-1)+listSeparator+countingName(columns-1) {
		return nil, in.errorf("it lists %s and %s, but its shape is %s", naming.Counted(rows, "row"), naming.Counted(columns, "column"), naming.Quote(b.shape))
	}
	values, err := b.values(in, rows, columns)
	if values.giveTo(t); err != nil {
		return nil, err
	}
	if _, err := in.hide(t, in.notation().naNumbers...); err != nil {
		return nil, err
	}
	in.fillNames(t.Rows, "row")
	in.fillNames(t.Columns, "column")
	t.RowAnnotations, t.ColumnAnnotations = b.sides[0].annotations(in), b.sides[1].annotations(in)
	return t, nil
}

func (b *biomFile) values(in *input, rows, columns int) (numberCells, error) {
	// Some versions of biom's own writer leave the type out.
	fitsDense, fitsSparse := b.lists == rows && b.width == columns, b.lists == 0 || b.width == 3
	if b.matrixType == "" && fitsDense != fitsSparse {
		b.matrixType = map[bool]string{true: "dense", false: "sparse"}[fitsDense]
	}
	switch {
	case b.matrixType == "dense" && fitsDense:
		return numberCells{dense: b.numbers}, nil
	case b.matrixType == "dense":
		return numberCells{}, in.errorf("its data are not %s of %s each", naming.Counted(rows, "list"), naming.Counted(columns, "value"))
	case b.matrixType != "sparse":
		return numberCells{}, in.errorf(`its matrix_type is %s, and should be "sparse" or "dense"`, naming.Quote(b.matrixType))
	case !fitsSparse:
		return numberCells{}, in.errorf("its data are sparse, but are not all lists of a row, a column and a value")
	}
	return b.sparseValues(in, rows, columns)
}

func (b *biomFile) sparseValues(in *input, rows, columns int) (numberCells, error) {
	for entry := range slices.Chunk(b.numbers, 3) {
		if !isPlace(entry[0]+1, rows) || !isPlace(entry[1]+1, columns) {
			return numberCells{}, in.errorf("the entry %v is outside a table of %d rows and %d columns, which count from 0", entry, rows, columns)
		}
	}
	fill := func(at cellPlace) error {
		repeats := 0
		for entry := range slices.Chunk(b.numbers, 3) {
			cell := at(int(entry[0]), int(entry[1]))
			if math.Abs(*cell) > 0 {
				repeats++
			}
			*cell += entry[2]
		}
		if repeats > 0 {
			in.notef("merged %s with earlier entries", naming.Counted(repeats, "repeated cell"))
		}
		return nil
	}
	if !in.listsSparsely(rows, columns, b.lists) {
		return in.fromZeros(rows, columns, fill)
	}
	entries, err := in.newEntries(rows, columns, b.lists)
	if err != nil {
		return numberCells{}, err
	}
	for entry := range slices.Chunk(b.numbers, 3) {
		entries = append(entries, packed.Entry{Row: int32(entry[0]), Column: int32(entry[1]), Value: entry[2]})
	}
	return in.fromEntries(rows, columns, entries, fill)
}

func (s *biomSide) annotations(in *input) *engine.Annotations {
	numbers := notation{mark: '.', na: in.options.NA}
	for i, field := range s.fields {
		s.fields[i].Values = numbers.tidy(resized(field.Values, len(s.ids)))
	}
	return in.annotations(s.ids, s.fields)
}
