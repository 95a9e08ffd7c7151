package ui

import (
	"fmt"

	"biview/internal/output"
	"biview/internal/study"
	"biview/views"
)

// SortKeys are the keys of any sortable list.
func SortKeys(list *views.List) []Binding {
	filled := len(list.Rows()) > 0
	return []Binding{
		Key("s", "sort", "sort by the next column", list.NextSort).When(filled),
		Key("S", "", "reverse the order", list.ReverseSort).When(filled),
	}
}

// NoEnrichment says why a list of enriched sets is empty.
func NoEnrichment(hasSets bool) string {
	if hasSets {
		return fmt.Sprintf("No set is enriched at a false discovery rate of %g.", study.EnrichmentFDR)
	}
	return "There are no feature sets to test. Type :sets FILE.gmt, or :enrich-by COLUMN of --x-features or --y-features."
}

// NumberColumns are a list's columns for those of an output that the explorer shows.
func NumberColumns[R any](columns output.Columns[R], at func(row int) R) (listed []views.Column) {
	for _, c := range columns.Listed() {
		column := views.NumberColumn(c.Listed.Title, c.Listed.Decimals, c.Listed.Expendable, func(row int) float64 { return c.Shown(at(row)) })
		if c.Text != nil {
			column.Text = func(row int) string { return c.Text(at(row)) }
		}
		listed = append(listed, column)
	}
	return listed
}

// Terms explain those columns on the help screen.
func Terms[R any](columns output.Columns[R]) (terms []Term) {
	for _, c := range columns.Listed() {
		if c.Meaning != "" {
			terms = append(terms, Term{Label: c.Listed.Title, Meaning: c.Meaning})
		}
	}
	return terms
}
