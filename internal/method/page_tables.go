package method

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"biview/internal/base/naming"
	"biview/internal/output"
	"biview/internal/output/htmlreport"
	"biview/views"
)

// PageList is the printed columns of some rows, as the HTML report's list.
func PageList[R any](columns output.Columns[R], rows []R) htmlreport.Table {
	table := htmlreport.Table{Rows: make([][]string, len(rows))}
	for i, c := range columns.Filled(rows) {
		column := htmlreport.Column{Title: strings.TrimSpace(c.Title), Meaning: c.Meaning}
		if c.Listed != nil && c.Listed.Negated {
			column.Meaning = strings.Replace(c.Meaning, "Minus log", "Log", 1)
		}
		for r, row := range rows {
			text := c.Printed(row)
			// The first column holds ids, among which 3.10 comes after 3.9.
			if i > 0 && c.Value != nil && !math.IsNaN(c.Value(row).Float()) {
				column.Numeric = true
				if rest, negative := strings.CutPrefix(text, "-"); negative {
					text = "−" + rest
				}
			}
			table.Rows[r] = append(table.Rows[r], text)
		}
		table.Columns = append(table.Columns, column)
	}
	return table
}

// PageFacts are one row of a list, but for its id and its columns of words.
func PageFacts(list htmlreport.Table, row int) (facts htmlreport.Facts) {
	for c, column := range list.Columns {
		if column.Numeric || column.Title == "note" {
			facts = append(facts, htmlreport.Fact{Label: column.Title, Value: list.Rows[row][c]})
		}
	}
	return facts
}

// Where keeps the rows of a table that hold the given texts in the named columns.
type Where map[string]string

// PageTable shows an exported table, without the columns of where and those to hide.
func PageTable(t output.Table, where Where, hide ...string) htmlreport.Table {
	table := htmlreport.Table{Title: strings.ToUpper(t.Name[:1]) + strings.ReplaceAll(t.Name[1:], "_", " ")}
	var shown []int
	for c, name := range t.Columns {
		if _, fixed := where[name]; !fixed && !slices.Contains(hide, name) {
			shown, table.Columns = append(shown, c), append(table.Columns, htmlreport.Column{Title: strings.ReplaceAll(name, "_", " "), Numeric: len(shown) > 0})
		}
	}
	for cells := range t.Rows {
		if slices.ContainsFunc(t.Columns, func(name string) bool {
			want, fixed := where[name]
			return fixed && readable(cells[slices.Index(t.Columns, name)]) != want
		}) {
			continue
		}
		row := make([]string, len(shown))
		for place, c := range shown {
			if row[place] = readable(cells[c]); row[place] != "" && math.IsNaN(cells[c].Float()) {
				table.Columns[place].Numeric = false
			}
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}

// readable rounds a computed number, and keeps one that is short enough to have been given, such as a position.
func readable(cell output.Cell) string {
	const given = 9
	text, value := output.Column[output.Cell]{Value: func(c output.Cell) output.Cell { return c }}.Printed(cell), cell.Float()
	switch {
	case math.IsNaN(value):
		return text
	case value == math.Trunc(value) && math.Abs(value) < 1e15 || len(text) <= given:
		return strings.Replace(text, "-", "−", strings.Count(text[:1], "-"))
	case math.Abs(value) >= 0.01 && math.Abs(value) < 10:
		return views.Fixed(value, 2)
	}
	return views.Number(value)
}

// SortByStrength puts first the rows with the largest size in the first of some columns that the table has.
func SortByStrength(t htmlreport.Table, titles ...string) {
	for _, title := range titles {
		if c := slices.IndexFunc(t.Columns, func(c htmlreport.Column) bool { return c.Title == title }); c >= 0 {
			size := func(row []string) float64 {
				value, _ := strconv.ParseFloat(strings.NewReplacer("−", "", ",", "").Replace(row[c]), 64) // An empty cell counts as 0.
				return value
			}
			slices.SortStableFunc(t.Rows, func(a, b []string) int { return cmp.Compare(size(b), size(a)) })
			return
		}
	}
}

// mostMembers is how many members get a row of their own. The rest are only named.
const mostMembers = 30

// MemberBlocks show each side of one item's [MemberTable], by the first of some columns that it has.
func MemberBlocks(members output.Table, noun string, labels [2]string, orderBy ...string) (blocks []htmlreport.Block) {
	for side, name := range SideNames {
		table := PageTable(members, Where{"side": name}, noun)
		SortByStrength(table, orderBy...)
		blocks = append(blocks, MemberBlock(table, labels[side]))
	}
	return blocks
}

// TableNamed returns the first of some tables that has a name, and whether there is one.
func TableNamed(tables []output.Table, name string) (output.Table, bool) {
	if i := slices.IndexFunc(tables, func(t output.Table) bool { return t.Name == name }); i >= 0 {
		return tables[i], true
	}
	return output.Table{}, false
}

// MemberBlock makes a table whose first column names features into a module's members, with lineages cut short.
func MemberBlock(t htmlreport.Table, label string) htmlreport.Table {
	t.Title, t.MostRows = "Members of "+label+" ("+views.Count(len(t.Rows))+")", mostMembers
	names := make([]string, len(t.Rows))
	for i, row := range t.Rows {
		names[i] = row[0]
	}
	if short := naming.LastRanks(names); !slices.Equal(short, names) {
		t.Columns = append(t.Columns, htmlreport.Column{Title: "lineage"})
		for i, row := range t.Rows {
			t.Rows[i] = append(row, names[i])
			t.Rows[i][0] = short[i]
		}
	}
	return t
}

// EnrichmentBlock lists the sets that a module's sides are enriched for.
func EnrichmentBlock(e Enrichment, labels [2]string) htmlreport.Table {
	const mostSets, mostNamed = 25, 12
	t := htmlreport.Table{Title: "Enrichment", MostRows: mostSets, Columns: []htmlreport.Column{
		{Title: "set"}, {Title: "among"}, {Title: "members", Numeric: true}, {Title: "set size", Numeric: true},
		{Title: "fold", Numeric: true}, {Title: "log10 q", Numeric: true}, {Title: "which"},
	}}
	for side, sets := range e {
		for _, s := range sets {
			which := strings.Join(naming.LastRanks(s.Members[:min(len(s.Members), mostNamed)]), ", ")
			if len(s.Members) > mostNamed {
				which += ", …"
			}
			t.Rows = append(t.Rows, []string{s.Title(), labels[side], views.Count(len(s.Members)), views.Count(s.Size), views.Fixed(s.Fold, 1), views.Fixed(s.Log10Q, 1), which})
		}
	}
	SortByStrength(t, "log10 q")
	return t
}
