package views

import (
	"fmt"
	"math"
	"strings"

	"biview/engine"
	"biview/engine/enrich"
	"biview/internal/base/canvas"
)

// NumberColumn is a column of numbers with a fixed number of decimals.
func NumberColumn(title string, decimals, expendable int, value func(row int) float64) Column {
	return Column{Title: title, Value: value, Expendable: expendable, Text: func(row int) string {
		if v := value(row); decimals == 0 && v >= 0 && v < 1e15 {
			return Count(int(math.Round(v)))
		}
		return Fixed(value(row), decimals)
	}}
}

// AnnotationColumn shows a field's value for each of some features.
func AnnotationColumn(field engine.Field, members []int32, expendable int) Column {
	all := field.Values
	field.Values = make([]string, len(members))
	for i, member := range members {
		field.Values[i] = all[member]
	}
	column := Column{Title: field.Name, Expendable: expendable, Text: func(row int) string { return field.Values[row] }}
	if numbers := Numbers(field); numbers != nil {
		column.Value = func(row int) float64 { return numbers[row] }
	}
	return column
}

// SetName names an enriched set, with its description if that adds anything.
func SetName(h enrich.Hit) string {
	if h.Description == "" || h.Description == h.Set || strings.Contains(h.Description, "://") {
		return h.Set
	}
	return h.Set + " " + h.Description
}

// EnrichmentColumns list enriched sets, the most significant first. at gives a row's set and the name of its side.
func EnrichmentColumns(at func(row int) (h enrich.Hit, side string)) []Column {
	hit := func(row int) enrich.Hit { h, _ := at(row); return h }
	return []Column{
		{Title: "side", Expendable: 2, Text: func(row int) string { _, side := at(row); return side }},
		{Title: "set", Text: func(row int) string { return SetName(hit(row)) }},
		{Title: "members", Value: func(row int) float64 { return float64(len(hit(row).Members)) },
			Text: func(row int) string { return fmt.Sprintf("%d/%d", len(hit(row).Members), hit(row).Size) }},
		NumberColumn("fold", 1, 1, func(row int) float64 { return hit(row).Fold }),
		NumberColumn("−log q", 1, 0, func(row int) float64 { return -hit(row).Log10Q }),
		{Expendable: 3, Draw: func(c canvas.Canvas, row int) { shareBar(c, hit(row).Log10Q/hit(0).Log10Q, Accent) }},
	}
}
