package engine

import (
	"slices"
	"strconv"
	"strings"

	"biview/internal/base/naming"
	"biview/internal/base/packed"
	"biview/internal/base/rowmajor"
)

// aside says why some lines are no data.
type aside struct {
	// reason follows "set aside 3 rows".
	reason string
	// annotates keeps the lines' values as annotations, and categorical says that they are labels.
	annotates, categorical bool
}

// setAside removes the given lines, which must be in order, other than those that the user keeps.
func (v *workingView) setAside(axis Axis, which []int, why aside) {
	l := v.table.lines(axis)
	which = slices.DeleteFunc(which, func(line int) bool { return v.keeps(l.names[line]) })
	if len(which) == 0 || len(which) == len(l.names) {
		return
	}
	var fields []Field
	for _, line := range which {
		if why.annotates {
			fields = append(fields, Field{Name: l.names[line], Values: writtenValues(l.valuesOf(line, naming.Indices(l.places))), Categorical: why.categorical})
		}
	}
	names := naming.Pick(l.names, which)
	v.log.notef("%s: set aside %s %s: %s; to read one as data, give --keep and its name",
		v.table.Source, naming.Counted(len(names), strings.TrimSuffix(axis.String(), "s")), why.reason, naming.Examples(names))
	v.remove(axis, which)
	if fields != nil {
		all := &Annotations{Source: v.table.Source, IDs: v.table.names(axis.across())}
		if own := v.table.annotations(axis.across()); own != nil {
			all.Fields = slices.Clone(own.Fields)
		}
		all.addFields(fields)
		v.table.setLines(axis.across(), all.IDs, all)
	}
}

func writtenValues(values []float64) []string {
	cells := make([]string, len(values))
	for i, value := range values {
		if !missing(value) {
			cells[i] = strconv.FormatFloat(value, 'f', -1, 64)
		}
	}
	return cells
}

// remove takes lines, which must be in order, out of the view's own copy of its table.
func (v *workingView) remove(axis Axis, which []int) {
	t := v.ownTable()
	if !v.ownsValues {
		t.Values, v.ownsValues = slices.Clone(t.Values), true
	}
	left := rowmajor.WithoutRows(naming.Indices(len(t.names(axis))), 1, which)
	switch m := t.packed(); {
	case m != nil && axis == InRows:
		t.Compact = (*CompactTable)(packed.Hold(m.Pick(left, nil)))
	case m != nil:
		t.Compact = (*CompactTable)(packed.Hold(m.Pick(nil, left)))
	case axis == InRows:
		t.Values = rowmajor.WithoutRows(t.Values, len(t.Columns), which)
	default:
		t.Values = rowmajor.WithoutColumns(t.Values, len(t.Columns), which)
	}
	names, about := naming.Pick(t.names(axis), left), t.annotations(axis)
	if about != nil {
		about = &Annotations{Source: about.Source, IDs: names, Fields: about.pickFields(left)}
	}
	t.setLines(axis, names, about)
}

// ownTable gives the view a table that it may change without the caller's seeing it.
func (v *workingView) ownTable() *Table {
	own := *v.table
	if v.ownsValues {
		v.table.Values, v.table.Compact = nil, nil
	}
	v.table = &own
	return v.table
}

func (t *Table) setLines(axis Axis, names []string, about *Annotations) {
	if axis == InRows {
		t.Rows, t.RowAnnotations = names, about
	} else {
		t.Columns, t.ColumnAnnotations = names, about
	}
}
