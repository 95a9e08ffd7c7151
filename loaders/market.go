package loaders

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"biview/engine"
	"biview/internal/base/naming"
	"biview/internal/base/packed"
	"biview/loaders/internal/decimal"
	"biview/loaders/internal/text"
)

const marketBanner = "%%MatrixMarket"

// market is a Matrix Market file whose entries are still to be read (Boisvert, Pozo and Remington 1996).
type market struct {
	in                     *input
	rows, columns, entries int
	// dense lists every value, a column at a time, and pattern lists places without values.
	dense, pattern bool
	// mirror multiplies an entry to give the one across the diagonal, or is 0.
	mirror float64
	sides  [2]marketNames
}

func openMarket(in *input) (*market, error) {
	m := &market{in: in}
	banner, _ := in.next()
	words := resized(strings.Fields(strings.ToLower(banner.Text)), 5)
	mirror, known := map[string]float64{"general": 0, "symmetric": 1, "skew-symmetric": -1}[words[4]]
	m.dense, m.pattern, m.mirror = words[2] == "array", words[3] == "pattern", mirror
	if !known || words[1] != "matrix" || !m.dense && words[2] != "coordinate" || m.dense && m.pattern ||
		!slices.Contains([]string{"real", "double", "integer", "unsigned-integer", "pattern"}, words[3]) {
		return nil, in.lineErrorf(banner.Number, "%s is not a real, integer or pattern matrix", naming.Quote(strings.Join(words[1:], " ")))
	}
	for in.startsWith("%") {
		in.next()
	}
	if err := m.readSize(); err != nil {
		return nil, err
	}
	for side, count := range []int{m.rows, m.columns} {
		var err error
		if m.sides[side], err = findMarketNames(in, side, count); err != nil {
			return nil, err
		}
	}
	return m, nil
}

func (m *market) readSize() error {
	line, _ := m.in.next()
	size, ok := wholeNumbers(strings.Fields(line.Text))
	if !ok || len(size) < 2 || len(size) > 3 || m.dense != (len(size) == 2) || m.mirror != 0 && size[0] != size[1] {
		return m.in.lineErrorf(max(line.Number, 2), "%s is not a size that fits the first line", naming.Quote(line.Text))
	}
	m.rows, m.columns = size[0], size[1]
	// A sparse matrix need never be held in full, so only its sides are limited.
	err := checkShape(max(m.rows, m.columns), 1)
	if err == nil {
		err = m.in.budget.spend(int64(m.rows+m.columns) * (nameCost + int64(len(m.in.name))))
	}
	if err != nil {
		return m.in.lineErrorf(line.Number, "%w", err)
	}
	switch {
	case !m.dense:
		m.entries = size[2]
	case m.mirror == 0:
		m.entries = m.rows * m.columns
	default:
		m.entries = m.rows * (m.rows + int(m.mirror)) / 2
	}
	return nil
}

// eachEntry gives do every entry, counted from 0, and those that symmetry implies.
func (m *market) eachEntry(do func(row, column int, value float64, line int) error) error {
	numbers := m.in.notation()
	seen, row, column := 0, m.firstRow(0), 0
	for line := range m.in.lines {
		if line.Text[0] == '%' {
			continue
		}
		if seen++; seen > m.entries {
			return m.in.lineErrorf(line.Number, "this is beyond the %d entries that the size line calls for", m.entries)
		}
		value, err := m.parseEntry(line, &numbers, &row, &column)
		if err == nil {
			err = do(row, column, value, line.Number)
		}
		if err == nil && m.mirror != 0 && row != column {
			err = do(column, row, m.mirror*value, line.Number)
		}
		if err != nil {
			return err
		}
		if row++; m.dense && row == m.rows {
			row, column = m.firstRow(column+1), column+1
		}
	}
	if seen < m.entries {
		return m.in.lineErrorf(m.in.scanner.Number(), "the file ends after %d of its %d entries, so it is truncated", seen, m.entries)
	}
	return nil
}

// firstRow is where a column of a dense matrix starts: a symmetric one gives only its lower triangle.
func (m *market) firstRow(column int) int {
	switch m.mirror {
	case 1:
		return column
	case -1:
		return column + 1
	}
	return 0
}

// parseEntry returns a line's value, and moves row and column to its place if the line gives one.
func (m *market) parseEntry(line text.Line, numbers *notation, row, column *int) (float64, error) {
	cells := []float64{float64(*row + 1), float64(*column + 1), 1}
	given := cells
	if m.dense {
		given = cells[2:]
	} else if m.pattern {
		given = cells[:2]
	}
	if filled, next := decimal.Row(line.Text, 0, ' ', '.', given); filled < len(given) || next < len(line.Text) {
		words := strings.Fields(line.Text)
		if len(words) != len(given) {
			return 0, m.in.lineErrorf(line.Number, "%s where an entry has %d; the file is ragged or truncated", naming.Counted(len(words), "cell"), len(given))
		}
		for i, word := range words {
			var ok bool
			// Fortran writes D before an exponent.
			if given[i], ok = (&notation{mark: '.'}).parse(strings.Replace(word, "D", "e", 1)); !ok {
				return 0, m.in.cellErrorf(line.Number, i, "", "%s is not a number", naming.Quote(word))
			}
		}
	}
	*row, *column = int(cells[0])-1, int(cells[1])-1
	if !isPlace(cells[0], m.rows) || !isPlace(cells[1], m.columns) {
		return 0, m.in.lineErrorf(line.Number, "%s is outside a matrix of %d rows and %d columns, which count from 1", naming.Quote(line.Text), m.rows, m.columns)
	}
	numbers.hideMissing(cells[2:])
	return cells[2], nil
}

func isPlace(place float64, count int) bool {
	return place >= 1 && place <= float64(count) && place == math.Trunc(place)
}

// names returns the names of one side, making them up with name if no file gives them.
func (m *market) names(side int, name func(index int) string) []string {
	if m.sides[side].names != nil {
		return m.sides[side].names
	}
	m.in.notef("its %s go by number, since there is no %s", [2]string{"rows", "columns"}[side], withoutExtension(m.in.path)+nameSuffixes[side][0])
	names := make([]string, [2]int{m.rows, m.columns}[side])
	for i := range names {
		names[i] = name(i)
	}
	return names
}

func countingName(index int) string { return strconv.Itoa(index + 1) }

func parseMarketTable(in *input) (*engine.Table, error) {
	m, err := openMarket(in)
	if err != nil {
		return nil, err
	}
	t := &engine.Table{}
	values, err := m.readCells()
	if values.giveTo(t); err != nil {
		return nil, err
	}
	t.Rows = m.names(0, func(i int) string { return in.unnamed("row", i) })
	t.Columns = m.names(1, func(i int) string { return in.unnamed("column", i) })
	t.RowAnnotations = in.annotations(t.Rows, m.sides[0].fields)
	if m.sides[1].counts {
		t.SamplesIn = engine.InColumns
	}
	return t, nil
}

func (m *market) readCells() (numberCells, error) {
	var repeated tally
	defer func() { repeated.note(m.in, "merged %s with earlier entries", "repeated cell") }()
	add := func(cell *float64, value float64, line int) {
		if *cell != 0 {
			repeated.add(line)
		}
		if m.pattern {
			*cell = 0
		}
		*cell += value
	}
	room := min(m.entries, maxCells) * (1 + int(math.Abs(m.mirror)))
	if !m.in.listsSparsely(m.rows, m.columns, room) {
		return m.in.fromZeros(m.rows, m.columns, func(at cellPlace) error {
			return m.eachEntry(func(row, column int, value float64, line int) error {
				add(at(row, column), value, line)
				return nil
			})
		})
	}
	entries, err := m.in.newEntries(m.rows, m.columns, room)
	if err != nil {
		return numberCells{}, err
	}
	var lines lineIndex
	err = m.eachEntry(func(row, column int, value float64, line int) error {
		entries = append(entries, packed.Entry{Row: int32(row), Column: int32(column), Value: value})
		lines.add(line)
		return nil
	})
	if err != nil {
		return numberCells{}, err
	}
	return m.in.fromEntries(m.rows, m.columns, entries, func(at cellPlace) error {
		for i, e := range entries {
			add(at(int(e.Row), int(e.Column)), e.Value, lines.of(i))
		}
		return nil
	})
}
