package output

import (
	"cmp"
	"iter"
	"slices"
	"strings"
)

// Column is one fact about a row of type R. It is defined once, and each
// output that has a name for it shows it.
type Column[R any] struct {
	// Name heads it in TSV and xlsx, and is its field in JSON.
	Name string
	// Only limits a named column to tables or to JSON.
	Only Destination
	// Title heads it in a printed table.
	Title string
	// Listed places it in the explorer's list.
	Listed  *Listing
	Meaning string

	// Value is left out of JSON where it is missing.
	Value func(R) Cell
	// Format is the verb that prints a number which is not whole.
	Format string
	// Text is printed in place of Value.
	Text func(R) string
	// Nested stands in JSON in place of Value. It returns what encoding/json takes, or nil to leave the field out.
	Nested func(R) any
}

// Destination is where a named column is written.
type Destination int

// The destinations.
const (
	Anywhere Destination = iota
	InTables
	InJSON
)

// Listing says how the explorer shows a column of numbers.
type Listing struct {
	// Title heads it, and Name is what filters and :sort call it.
	Title, Name string
	Decimals    int
	// Expendable columns are hidden when there is no room, the highest first.
	Expendable int
	// Negated shows minus the value, so that larger is stronger.
	Negated bool
}

// Columns are in the order of every output.
type Columns[R any] []Column[R]

// Through makes columns of a part into columns of the whole that holds it.
func Through[R, Part any](columns Columns[Part], part func(R) Part) Columns[R] {
	whole := make(Columns[R], len(columns))
	for i, c := range columns {
		whole[i] = Column[R]{c.Name, c.Only, c.Title, c.Listed, c.Meaning, compose(part, c.Value), c.Format, compose(part, c.Text), compose(part, c.Nested)}
	}
	return whole
}

func compose[R, Part, V any](part func(R) Part, get func(Part) V) func(R) V {
	if get == nil {
		return nil
	}
	return func(row R) V { return get(part(row)) }
}

// Where returns the columns that pass a test.
func (columns Columns[R]) Where(keep func(Column[R]) bool) Columns[R] {
	return slices.DeleteFunc(slices.Clone(columns), func(c Column[R]) bool { return !keep(c) })
}

// Leading moves the columns with the given names, or else titles, to the front in that order.
func (columns Columns[R]) Leading(names ...string) Columns[R] {
	place := func(c Column[R]) int {
		if i := slices.Index(names, cmp.Or(c.Name, c.Title)); i >= 0 {
			return i
		}
		return len(names)
	}
	return slices.SortedStableFunc(slices.Values(columns), func(a, b Column[R]) int { return place(a) - place(b) })
}

// Listed returns the columns of the explorer's list.
func (columns Columns[R]) Listed() Columns[R] {
	return columns.Where(func(c Column[R]) bool { return c.Listed != nil })
}

// Shown is the number that the explorer's list shows for a row.
func (c Column[R]) Shown(row R) float64 {
	if c.Listed.Negated {
		return -c.Value(row).Float()
	}
	return c.Value(row).Float()
}

// Table is the table to export of some rows.
func (columns Columns[R]) Table(name string, rows []R) Table {
	return Flatten(name, rows, columns, func(R) []struct{} { return []struct{}{{}} }, nil)
}

// Flatten is a table with a row for each part of each owner, after the owner's own columns.
func Flatten[Owner, Part any](name string, owners []Owner, own Columns[Owner], parts func(Owner) []Part, columns Columns[Part]) Table {
	return FlattenSeq(name, owners, own, func(owner Owner) iter.Seq[Part] { return slices.Values(parts(owner)) }, columns)
}

// FlattenSeq is [Flatten] for parts that are too many to hold.
func FlattenSeq[Owner, Part any](name string, owners []Owner, own Columns[Owner], parts func(Owner) iter.Seq[Part], columns Columns[Part]) Table {
	own, columns = own.exported(), columns.exported()
	return TableOf(name, append(own.names(), columns.names()...), func(add func(...Cell)) {
		var cells []Cell
		for _, owner := range owners {
			cells = own.appendCells(cells[:0], owner)
			for part := range parts(owner) {
				cells = columns.appendCells(cells[:len(own)], part)
				add(cells...)
			}
		}
	})
}

func (columns Columns[R]) exported() Columns[R] {
	return columns.Where(func(c Column[R]) bool { return c.Name != "" && c.Only != InJSON })
}

func (columns Columns[R]) names() (names []string) {
	for _, c := range columns {
		names = append(names, c.Name)
	}
	return names
}

func (columns Columns[R]) appendCells(cells []Cell, row R) []Cell {
	for i := range columns {
		cells = append(cells, columns[i].Value(row))
	}
	return cells
}

// Print writes the titled columns of some rows.
func (columns Columns[R]) Print(p *Printer, rows []R) {
	var headings []Heading
	cells := make([][]string, len(rows))
	for _, c := range columns.Where(func(c Column[R]) bool { return c.Title != "" }) {
		heading := Heading{Title: strings.TrimSpace(c.Title), Text: true}
		for i, row := range rows {
			cells[i] = append(cells[i], c.Printed(row))
			heading.Text = heading.Text && (c.Value == nil || !c.Value(row).isNumber())
		}
		headings = append(headings, heading)
	}
	p.Table(headings, cells)
}

// Filled leaves out the columns that would print nothing for any of the rows.
func (columns Columns[R]) Filled(rows []R) Columns[R] {
	return columns.Where(func(c Column[R]) bool {
		return c.Title != "" && slices.ContainsFunc(rows, func(row R) bool { return c.Printed(row) != "" })
	})
}

// Printed is a row's cell as people read it.
func (c Column[R]) Printed(row R) string { return string(c.appendPrinted(nil, row)) }

func (c *Column[R]) appendPrinted(text []byte, row R) []byte {
	if c.Text != nil {
		return append(text, c.Text(row)...)
	}
	cell := c.Value(row)
	if !cell.isNumber() {
		return append(text, cell.text...)
	}
	return appendFormatted(text, c.Format, cell.number)
}
