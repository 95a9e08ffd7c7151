package output

import "strconv"

// JSONFormat is the version of the --json objects. Fields are added without changing it.
const JSONFormat = 1

// Records are rows that JSON shows as an array of objects, with a field for each named column.
type Records[R any] struct {
	Columns Columns[R]
	Rows    []R
}

// Records returns some rows for JSON.
func (columns Columns[R]) Records(rows []R) Records[R] { return Records[R]{columns, rows} }

// MarshalJSON writes the array.
func (r Records[R]) MarshalJSON() (text []byte, err error) {
	encoder := newRecordEncoder(r.Columns, compact)
	text = []byte{'['}
	for _, row := range r.Rows {
		if text, err = encoder.appendRow(appendComma(text), row); err != nil {
			return nil, err
		}
	}
	return append(text, ']'), nil
}

func appendComma(text []byte) []byte {
	if last := text[len(text)-1]; last == '[' || last == '{' {
		return text
	}
	return append(text, ',')
}

// recordEncoder writes rows as objects.
type recordEncoder[R any] struct {
	columns Columns[R]
	// outer is the layout at the depth of the objects, and inner at that of their fields.
	outer, inner jsonLayout
}

func newRecordEncoder[R any](columns Columns[R], layout jsonLayout) *recordEncoder[R] {
	return &recordEncoder[R]{columns.Where(func(c Column[R]) bool { return c.Name != "" && c.Only != InTables }), layout, layout.deeper()}
}

func (e *recordEncoder[R]) appendRow(text []byte, row R) (_ []byte, err error) {
	text = append(append(text, e.outer.line...), '{')
	empty := len(text)
	for i := range e.columns {
		if text, err = e.appendField(text, &e.columns[i], row); err != nil {
			return nil, err
		}
	}
	if len(text) > empty {
		text = append(text, e.outer.line...)
	}
	return append(text, '}'), nil
}

func (e *recordEncoder[R]) appendField(text []byte, c *Column[R], row R) ([]byte, error) {
	named := func() []byte { return e.inner.appendName(appendComma(text), c.Name) }
	if c.Nested != nil {
		if value := c.Nested(row); value != nil {
			return e.inner.appendValue(named(), value)
		}
		return text, nil
	}
	switch cell := c.Value(row); {
	case cell.kind == missingCell:
		return text, nil
	case cell.kind == boolCell:
		return strconv.AppendBool(named(), cell == Bool(true)), nil
	case cell.kind == textCell && hasAny(cell.text, &specialInJSON):
		return compact.appendValue(named(), cell.text)
	case cell.kind == textCell:
		return append(append(append(named(), '"'), cell.text...), '"'), nil
	default:
		return appendJSONNumber(named(), cell.number), nil
	}
}

// OrEmpty makes a nil slice print as [] in JSON, not null.
func OrEmpty[T any](items []T) []T {
	if items == nil {
		return []T{}
	}
	return items
}

// OrAbsent leaves an empty slice out of JSON, as the result of [Column.Nested].
func OrAbsent[T any](items []T) any {
	if len(items) == 0 {
		return nil
	}
	return items
}
