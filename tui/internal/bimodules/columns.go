package bimodules

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"biview/internal/base/canvas"
	"biview/internal/method/bimodules"
	"biview/tui/internal/ui"
	"biview/views"
)

// measures are the numbers that the list shows, sorts and filters by.
var measures = bimodules.Measures.Listed()

// columns are the number, the measures, and then the text.
func (l *list) columns() []views.Column {
	columns := []views.Column{{Title: "#", Text: l.number, Style: l.numberStyle, Value: func(row int) float64 { return float64(l.rows[row].ID) }}}
	columns = append(columns, ui.NumberColumns(measures, func(row int) *bimodules.Bimodule { return l.rows[row] })...)
	columns = append(columns,
		l.hubColumn("X hub", 4, func(h bimodules.Hubs) string { return h.X }),
		l.hubColumn("Y hub", 2, func(h bimodules.Hubs) string { return h.Y }))
	if l.changes != nil && l.changes.summary() != "" {
		columns = append(columns, views.Column{Title: "change", Expendable: 1,
			Text:  func(row int) string { return l.changes.of[row].kind.String() },
			Style: func(row int) canvas.Style { return l.changes.of[row].kind.style() }})
	}
	if slices.ContainsFunc(l.rows, func(b *bimodules.Bimodule) bool { return b.Stable != nil }) {
		columns = append(columns, views.Column{Title: "stable α", Text: l.stability, Expendable: 2})
	}
	return columns
}

// hubColumn shortens its names where they do not differ, unless comparing so many would hold up the screen.
func (l *list) hubColumn(title string, expendable int, of func(bimodules.Hubs) string) views.Column {
	const mostCompared = 2000
	column := views.Column{Title: title, Expendable: expendable}
	if len(l.rows) > mostCompared {
		column.Text = func(row int) string { return shortName(of(l.result.hubsOf(l.rows[row]))) }
		return column
	}
	names := make([]string, len(l.rows))
	for row, b := range l.rows {
		names[row] = of(l.result.hubsOf(b))
	}
	column.Names = views.NewLabels(names)
	return column
}

func (l *list) number(row int) string {
	if l.rows[row].Fragile {
		return "! " + strconv.Itoa(l.rows[row].ID)
	}
	return strconv.Itoa(l.rows[row].ID)
}

func (l *list) numberStyle(row int) canvas.Style {
	if l.rows[row].Fragile {
		return views.Warning
	}
	return views.Muted
}

// hubsOf returns a bimodule's hubs, or its first members where those are not known.
func (f *found) hubsOf(b *bimodules.Bimodule) bimodules.Hubs {
	if b.ID <= len(f.hubs) {
		return f.hubs[b.ID-1]
	}
	return bimodules.Hubs{X: b.XNames[0], Y: b.YNames[0]}
}

// shortName keeps the end of a taxonomy, and the start of any other long name.
func shortName(name string) string {
	const longest = 24
	if len(name) <= longest {
		return name
	}
	return views.NewLabels([]string{name}).Fit(longest)[0]
}

func (f *found) name(b *bimodules.Bimodule) string {
	hubs := f.hubsOf(b)
	return shortName(hubs.X) + " × " + shortName(hubs.Y)
}

func (l *list) stability(row int) string { return l.rows[row].Stable.Describe("–") }

func measureNames() []string {
	var names []string
	for _, m := range measures {
		names = append(names, m.Listed.Name)
	}
	return names
}

func (l *list) sortCommand() ui.Command {
	names := slices.Concat([]string{"rank"}, measureNames(), []string{"x-hub", "y-hub"})
	return ui.Command{Name: "sort", Argument: "COLUMN", Help: "sort the list, largest first", Choices: names, Do: func(name string) error {
		column := slices.Index(names, name)
		if column < 0 {
			return fmt.Errorf("the list sorts by %s", strings.Join(names, ", "))
		}
		l.SortBy(column, column > 0 && column <= len(measures))
		return nil
	}}
}

func (l *list) Explain() []ui.Term {
	terms := []ui.Term{
		{Label: "#", Meaning: "Its rank by p-value among all distinct bimodules. The gaps are near copies of those listed, which the key a adds."},
		{Label: "!", Meaning: "Fragile: without its three most influential samples it is no longer significant."},
		{Label: "✓", Meaning: "Marked. A hollow ◇ is close to a bimodule marked under other parameters."},
	}
	return append(append(terms, ui.Terms(measures)...),
		ui.Term{Label: "X hub, Y hub", Meaning: "The member of each side that follows the other side most closely: a name to know it by."},
		ui.Term{Label: "change", Meaning: "What the last change of parameters did to it."},
		ui.Term{Label: "stable α", Meaning: "After :stability, the range of α over which it persists."})
}
