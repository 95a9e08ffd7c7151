package htmlreport

import (
	"fmt"
	"slices"
	"strings"

	"biview/views"
)

// Table can be sorted by any column. Columns that are empty throughout are left out.
type Table struct {
	Title   string
	Columns []Column
	// Rows are in order of importance. Past the first MostRows, if that is set, only their first cells are shown.
	Rows     [][]string
	MostRows int
}

// Column heads a column of a [Table].
type Column struct {
	Title string
	// Meaning is explained beneath the list of modules.
	Meaning string
	// Numeric columns are aligned right and sorted by value.
	Numeric bool
}

// filled lists the columns that hold something in some rows.
func (t Table) filled(rows [][]string) (columns []int) {
	for c := range t.Columns {
		if slices.ContainsFunc(rows, func(row []string) bool { return row[c] != "" }) {
			columns = append(columns, c)
		}
	}
	return columns
}

func (t Table) write(p *page) {
	if len(t.Rows) == 0 {
		return
	}
	shown, rest := t.Rows, Names{}
	if t.MostRows > 0 && len(t.Rows) > t.MostRows {
		shown, rest.Label = t.Rows[:t.MostRows], "And "+views.Count(len(t.Rows)-t.MostRows)+" more:"
		for _, row := range t.Rows[t.MostRows:] {
			rest.Names = append(rest.Names, row[0])
		}
	}
	p.raw(`<div class="table">`).element("h4", t.Title)
	t.grid(p, shown, func(int) string { return "<tr>" }, func(row int) { p.text(shown[row][0]) })
	rest.write(p)
	p.element("p hidden", strings.Join(t.classes(t.Rows[len(shown):]), ", ")).raw("</div>")
}

// classes lists what some rows hold in the columns whose words repeat, so that a search finds rows that are not shown.
func (t Table) classes(rows [][]string) (all []string) {
	values := func(rows [][]string, c int) (column []string) {
		for _, row := range rows {
			if row[c] != "" {
				column = append(column, row[c])
			}
		}
		slices.Sort(column)
		return column
	}
	for c := 1; c < len(t.Columns) && len(rows) > 0; c++ {
		if whole := values(t.Rows, c); !t.Columns[c].Numeric && len(slices.Compact(slices.Clone(whole))) < len(whole)*9/10 {
			all = append(all, slices.Compact(values(rows, c))...)
		}
	}
	return all
}

// grid writes the table itself, leaving each row's opening tag and first cell to the caller.
func (t Table) grid(p *page, rows [][]string, open func(row int) string, first func(row int)) {
	columns := t.filled(rows)
	// One class aligns a whole column, where a class on each cell would double the page.
	p.raw(`<div class="scroll" tabindex="0"><table class="`)
	for place, c := range columns {
		if t.Columns[c].Numeric {
			fmt.Fprintf(p, "n%d ", place+1)
		}
	}
	p.raw(`"><thead><tr>`)
	for _, c := range columns {
		p.raw("<th>").text(t.Columns[c].Title)
	}
	p.raw("<tbody>")
	for r, row := range rows {
		p.raw(open(r))
		for _, c := range columns {
			if p.raw("<td>"); c == 0 {
				first(r)
			} else {
				p.text(row[c])
			}
		}
	}
	p.raw("</table></div>")
}

// glossary explains the columns that are shown.
func (t Table) glossary(p *page) {
	p.raw(`<dl class="glossary">`)
	for _, c := range t.filled(t.Rows) {
		if column := t.Columns[c]; column.Meaning != "" {
			p.element("dt", column.Title).element("dd", column.Meaning)
		}
	}
	p.raw("</dl>")
}
