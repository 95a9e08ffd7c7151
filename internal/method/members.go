package method

import (
	"slices"
	"strings"

	"biview/engine"
	"biview/internal/output"
	"biview/internal/study"
)

// SideNames are what tables call X and Y.
var SideNames = [2]string{"x", "y"}

// Described is a feature or a sample, with the table that describes it.
type Described struct {
	// Annotations is nil when the data are not at hand.
	Annotations *engine.Annotations
	Index       int32
}

// Annotated adds a column for each field of some tables of annotations, which may
// be nil. A field is renamed where it would clash with a column, or with one to be put in front.
func Annotated[R any](columns output.Columns[R], inFront string, tables []*engine.Annotations, of func(R) Described) output.Columns[R] {
	var fields []string
	columns = slices.Clone(columns)
	for _, table := range tables {
		for i := 0; table != nil && i < len(table.Fields); i++ {
			if name := table.Fields[i].Name; !slices.Contains(fields, name) {
				fields = append(fields, name)
			}
		}
	}
	for _, field := range fields {
		name := field
		for name == inFront || slices.ContainsFunc(columns, func(c output.Column[R]) bool { return c.Name == name }) {
			name = "feature_" + name
		}
		columns = append(columns, output.Column[R]{Name: name, Value: func(row R) output.Cell {
			d := of(row)
			if values := d.Annotations.Field(field); values != nil {
				return output.Annotation(values.Values[d.Index])
			}
			return output.Cell{}
		}})
	}
	return columns
}

// AnnotationsOf returns the annotations of two sides, with nil for a side that is nil.
func AnnotationsOf(sides [2]*study.Side) []*engine.Annotations {
	tables := make([]*engine.Annotations, len(sides))
	for i, side := range sides {
		if side != nil {
			tables[i] = side.Annotations
		}
	}
	return tables
}

// Member is one feature of a module, with what the method says of it.
type Member[Facts any] struct {
	Described
	Side  int
	Name  string
	Facts Facts
}

// MemberColumns say which feature a row is about, then its facts, and then its annotations.
func MemberColumns[Facts any](facts output.Columns[Facts], inFront string, tables []*engine.Annotations) output.Columns[Member[Facts]] {
	type member = Member[Facts]
	columns := append(output.Columns[member]{
		{Name: "side", Value: func(m member) output.Cell { return output.Text(SideNames[m.Side]) }},
		{Name: "feature", Value: func(m member) output.Cell { return output.Text(m.Name) }},
	}, output.Through(facts, func(m member) Facts { return m.Facts })...)
	return Annotated(columns, inFront, tables, func(m member) Described { return m.Described })
}

// MemberTable has a row for each member of each item. factsOf gives those of an item's members, by side.
// The last columns follow the annotations, and give way to one of the same name.
func MemberTable[E Entry, Facts any](name, noun string, entries []E, factsOf func(E) [2][]Facts, facts output.Columns[Facts], last ...output.Column[Facts]) output.Table {
	var tables []*engine.Annotations
	for _, e := range entries {
		tables = append(tables, AnnotationsOf(e.entry().Inputs.Sides())...)
	}
	columns := MemberColumns(facts, noun, tables)
	for _, column := range output.Through(last, func(m Member[Facts]) Facts { return m.Facts }) {
		for slices.ContainsFunc(columns, func(c output.Column[Member[Facts]]) bool { return c.Name == column.Name }) {
			column.Name = noun + "_" + column.Name
		}
		columns = append(columns, column)
	}
	return output.Flatten(name, entries, KeyColumn[E](noun), func(e E) (members []Member[Facts]) {
		indices, names := e.entry().Module.Features()
		annotations := AnnotationsOf(e.entry().Inputs.Sides())
		for side, facts := range factsOf(e) {
			for i, name := range names[side] {
				members = append(members, Member[Facts]{Described{annotations[side], indices[side][i]}, side, name, facts[i]})
			}
		}
		return members
	}, columns)
}

// NameColumns give a module's members: the first few when printed, and all in JSON.
func NameColumns[R any](of func(R) [2][]string) (columns output.Columns[R]) {
	for side, name := range SideNames {
		columns = append(columns, output.Column[R]{
			Name: name, Only: output.InJSON, Title: strings.ToUpper(name) + " members",
			Nested: func(row R) any { return of(row)[side] }, Text: func(row R) string { return output.FirstNames(of(row)[side], output.NamesWidth) },
		})
	}
	return columns
}
