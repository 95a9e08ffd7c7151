package engine

import (
	"fmt"

	"biview/internal/base/packed"
)

// Axis says which way the samples run in a table.
type Axis int

// The ways that samples can run.
const (
	UnknownAxis Axis = iota
	InRows
	InColumns
)

// Table is a table of numbers as a file holds it, before any matching or cleaning.
type Table struct {
	// Source is what messages call the table, usually its file name.
	Source string
	// Rows and Columns are the trimmed names. They may repeat.
	Rows, Columns []string
	// RowTitle is the heading over the rows' names, such as "sample", if there is one.
	RowTitle string
	// Values holds one row after another. NaN is a missing value.
	Values []float64
	// Compact holds the values instead, and Values is nil, only if the reader was asked for that.
	Compact *CompactTable
	// SamplesIn is set when the file's format fixes it.
	SamplesIn Axis
	// RowAnnotations and ColumnAnnotations hold what the file says beside the
	// numbers, in the order of Rows and Columns. Either may be nil. Genomic
	// positions go by the fields "chr" and "pos", or "chr", "start" and "end".
	RowAnnotations, ColumnAnnotations *Annotations
	// Notices tell the user of anything that the reader skipped or assumed.
	Notices []string
	// Tidy, if set, lets [Prepare] set aside the rows and columns that are neither samples nor features.
	Tidy *TidyOptions
}

// CompactTable is a table's values, held as small whole numbers or as a sparse matrix.
// [Prepare] makes a compact [View] of it, unless the options need every value in full.
type CompactTable packed.Holder

// packed returns nil unless the table is compact.
func (t *Table) packed() packed.Matrix { return (*packed.Holder)(t.Compact).Matrix() }

// sharesValues reports whether two tables, which are not empty, have the same storage.
func (t *Table) sharesValues(other *Table) bool {
	if t.Compact != nil || other.Compact != nil {
		return t.Compact == other.Compact
	}
	return len(t.Values) > 0 && len(other.Values) > 0 && &t.Values[0] == &other.Values[0]
}

// Annotations is a table of text that describes samples or features.
type Annotations struct {
	// Source is what messages call the table, usually its file name.
	Source string
	// IDs name the samples or features described.
	IDs []string
	// Fields are the table's other columns.
	Fields []Field
	// Notices tell the user of anything that the reader skipped or assumed.
	Notices []string
}

// Field is one column of [Annotations].
type Field struct {
	Name string
	// Values has one entry for each id. A missing value is "", and numbers are
	// written as strconv.ParseFloat reads them.
	Values []string
	// Categorical is set when the file says that the values are not quantities.
	Categorical bool
}

// FeatureSet is a named set of features, such as the genes of a pathway.
type FeatureSet struct {
	Name, Description string
	Members           []string
}

// String returns "rows", "columns" or "unknown".
func (a Axis) String() string {
	switch a {
	case InRows:
		return "rows"
	case InColumns:
		return "columns"
	}
	return "unknown"
}

// MarshalText writes an Axis as its String.
func (a Axis) MarshalText() ([]byte, error) { return []byte(a.String()), nil }

// UnmarshalText reads what MarshalText writes.
func (a *Axis) UnmarshalText(text []byte) error {
	for _, axis := range []Axis{UnknownAxis, InRows, InColumns} {
		if axis.String() == string(text) {
			*a = axis
			return nil
		}
	}
	return fmt.Errorf("samples run in rows or columns, not %q", text)
}
