package engine

// lines are a table's rows, or its columns. Each has a value at every place along the other axis.
type lines struct {
	names  []string
	places int
	at     func(line, place int) float64
}

func (t *Table) lines(axis Axis) lines {
	values, width := t.Values, len(t.Columns)
	at := func(row, column int) float64 { return values[row*width+column] }
	if m := t.packed(); m != nil {
		at = m.At
	}
	if axis == InRows {
		return lines{t.Rows, len(t.Columns), at}
	}
	return lines{t.Columns, len(t.Rows), func(column, row int) float64 { return at(row, column) }}
}

func (l lines) valuesOf(line int, places []int) []float64 {
	values := make([]float64, len(places))
	for i, place := range places {
		values[i] = l.at(line, place)
	}
	return values
}

// across returns the values that some lines have at one place, less those that are missing.
func (l lines) across(some []int, place int) []float64 {
	values := make([]float64, 0, len(some))
	for _, line := range some {
		if value := l.at(line, place); !missing(value) {
			values = append(values, value)
		}
	}
	return values
}

// where lists the lines whose names pass a test.
func (l lines) where(passes func(name string) bool) []int {
	var found []int
	for line, name := range l.names {
		if passes(name) {
			found = append(found, line)
		}
	}
	return found
}

// evenlySpaced picks at most count of n places.
func evenlySpaced(n, count int) []int {
	places := make([]int, min(n, count))
	for i := range places {
		places[i] = int(int64(i) * int64(n) / int64(len(places)))
	}
	return places
}
