package output

import (
	"bytes"
	"encoding/json"
	"math"
	"strconv"
	"strings"
)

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
	columns := r.Columns.Where(func(c Column[R]) bool { return c.Name != "" && c.Only != InTables })
	text = []byte{'['}
	for _, row := range r.Rows {
		text = append(appendComma(text), '{')
		for i := range columns {
			if text, err = columns[i].appendField(text, row); err != nil {
				return nil, err
			}
		}
		text = append(text, '}')
	}
	return append(text, ']'), nil
}

func appendComma(text []byte) []byte {
	if last := text[len(text)-1]; last == '[' || last == '{' {
		return text
	}
	return append(text, ',')
}

func (c Column[R]) appendField(text []byte, row R) ([]byte, error) {
	named := func() []byte { return append(append(append(appendComma(text), '"'), c.Name...), `":`...) }
	if c.Nested != nil {
		if value := c.Nested(row); value != nil {
			return appendJSON(named(), value)
		}
		return text, nil
	}
	// Long lists spend their time on numbers and plain names, which need no encoder.
	escaped := func(r rune) bool { return r < ' ' || r > '~' || r == '"' || r == '\\' }
	switch cell := c.Value(row); {
	case cell.kind == missingCell:
		return text, nil
	case cell.kind == boolCell:
		return strconv.AppendBool(named(), cell == Bool(true)), nil
	case cell.kind == textCell && strings.ContainsFunc(cell.text, escaped):
		return appendJSON(named(), cell.text)
	case cell.kind == textCell:
		return append(append(append(named(), '"'), cell.text...), '"'), nil
	case math.Abs(cell.number) >= 1e-6 && math.Abs(cell.number) < 1e21:
		return strconv.AppendFloat(named(), cell.number, 'f', -1, 64), nil
	default:
		return appendJSON(named(), cell.number)
	}
}

func appendJSON(text []byte, value any) ([]byte, error) {
	buffer := bytes.NewBuffer(text)
	encoder := json.NewEncoder(buffer)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(value)
	return bytes.TrimSuffix(buffer.Bytes(), []byte{'\n'}), err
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
