package report

import (
	"slices"

	"biview/internal/output"
	"biview/internal/pipeline"
)

var sideNames = [2]string{"x", "y"}

// listedTable is a table whose rows a function adds one by one.
func listedTable(name string, columns []string, rows func(add func(...output.Cell))) output.Table {
	return output.Table{Name: name, Columns: columns, Rows: func(yield func([]output.Cell) bool) {
		wanted := true
		rows(func(cells ...output.Cell) { wanted = wanted && yield(cells) })
	}}
}

// tableOfRows is a table whose rows are few enough to be made beforehand.
func tableOfRows(name string, columns []string, rows [][]output.Cell) output.Table {
	return output.Table{Name: name, Columns: columns, Rows: slices.Values(rows)}
}

// featureColumns are the annotations that follow a feature's name in a table.
type featureColumns []string

// add takes in the annotations of a side, which may be nil.
func (c *featureColumns) add(side *pipeline.Side) {
	if side == nil {
		return
	}
	for _, field := range side.Annotations.Fields {
		if !slices.Contains(*c, field.Name) {
			*c = append(*c, field.Name)
		}
	}
}

// after returns a table's own columns followed by these, renamed where they would clash.
func (c featureColumns) after(own ...string) []string {
	for _, name := range c {
		for slices.Contains(own, name) {
			name = "feature_" + name
		}
		own = append(own, name)
	}
	return own
}

// appendCells adds the annotations of a feature to a row. They are missing if side is nil.
func (c featureColumns) appendCells(row []output.Cell, side *pipeline.Side, feature int32) []output.Cell {
	for _, name := range c {
		var cell output.Cell
		if side != nil {
			if field := side.Annotations.Field(name); field != nil {
				cell = output.Annotation(field.Values[feature])
			}
		}
		row = append(row, cell)
	}
	return row
}
