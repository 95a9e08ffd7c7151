package bimodules

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"biview/internal/base/canvas"
	"biview/internal/pipeline"
	"biview/tui/internal/ui"
	"biview/views"
)

// measure is a number that the list shows, sorts and filters by.
type measure struct {
	// title heads the column, and name is what filters and :sort call it.
	title, name string
	meaning     string
	decimals    int
	expendable  int
	of          func(*pipeline.Bimodule) float64
}

var measures = []measure{
	{"X", "x", "How many features of X it holds.", 0, 0,
		func(b *pipeline.Bimodule) float64 { return float64(len(b.X)) }},
	{"Y", "y", "How many features of Y it holds.", 0, 0,
		func(b *pipeline.Bimodule) float64 { return float64(len(b.Y)) }},
	{"rms r", "r", "Its strength: the root mean square correlation over all its pairs of an X and a Y feature.", 2, 0,
		func(b *pipeline.Bimodule) float64 { return b.Strength }},
	{"−log p", "logp", "Minus log₁₀ of the p-value of those correlations together. The search chose the members, so it ranks bimodules; the shuffle check says what chance can do.", 0, 3,
		func(b *pipeline.Bimodule) float64 { return -b.Log10P }},
	{"seeds", "seeds", "How many starting features led the search to exactly this bimodule.", 0, 5,
		func(b *pipeline.Bimodule) float64 { return float64(b.Seeds) }},
	{"threshold", "threshold", "The connectivity threshold: the largest |r| at which the edges still join all its members.", 2, 6,
		func(b *pipeline.Bimodule) float64 { return b.ConnectivityThreshold }},
	{"edges", "edges", "Its essential edges: the pairs whose |r| reaches that threshold.", 0, 7,
		func(b *pipeline.Bimodule) float64 { return float64(b.EssentialEdges) }},
	{"tree ×", "multiplicity", "Tree multiplicity: essential edges over the fewest that could join the members. Near 1 is a thin chain; larger is a dense core.", 1, 8,
		func(b *pipeline.Bimodule) float64 { return b.TreeMultiplicity }},
}

// columns are the number, the measures, and then the text.
func (l *list) columns() []views.Column {
	columns := []views.Column{{Title: "#", Text: l.number, Style: l.numberStyle, Value: func(row int) float64 { return float64(l.rows[row].ID) }}}
	for _, m := range measures {
		columns = append(columns, views.NumberColumn(m.title, m.decimals, m.expendable, func(row int) float64 { return m.of(l.rows[row]) }))
	}
	columns = append(columns,
		l.hubColumn("X hub", 4, func(h pipeline.Hubs) string { return h.X }),
		l.hubColumn("Y hub", 2, func(h pipeline.Hubs) string { return h.Y }))
	if l.changes != nil && l.changes.summary() != "" {
		columns = append(columns, views.Column{Title: "change", Expendable: 1,
			Text:  func(row int) string { return l.changes.of[row].kind.String() },
			Style: func(row int) canvas.Style { return l.changes.of[row].kind.style() }})
	}
	if slices.ContainsFunc(l.rows, func(b *pipeline.Bimodule) bool { return b.Stable != nil }) {
		columns = append(columns, views.Column{Title: "stable α", Text: l.stability, Expendable: 2})
	}
	return columns
}

// hubColumn shortens its names where they do not differ, unless comparing so many would hold up the screen.
func (l *list) hubColumn(title string, expendable int, of func(pipeline.Hubs) string) views.Column {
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
func (f *found) hubsOf(b *pipeline.Bimodule) pipeline.Hubs {
	if b.ID <= len(f.hubs) {
		return f.hubs[b.ID-1]
	}
	return pipeline.Hubs{X: b.XNames[0], Y: b.YNames[0]}
}

// shortName keeps the end of a taxonomy, and the start of any other long name.
func shortName(name string) string {
	const longest = 24
	if len(name) <= longest {
		return name
	}
	return views.NewLabels([]string{name}).Fit(longest)[0]
}

func (f *found) name(b *pipeline.Bimodule) string {
	hubs := f.hubsOf(b)
	return shortName(hubs.X) + " × " + shortName(hubs.Y)
}

func (l *list) stability(row int) string {
	if stable := l.rows[row].Stable; stable != nil {
		return fmt.Sprintf("%g–%g", stable.Low, stable.High)
	}
	return ""
}

func measureNames() []string {
	var names []string
	for _, m := range measures {
		names = append(names, m.name)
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
	for _, m := range measures {
		terms = append(terms, ui.Term{Label: m.title, Meaning: m.meaning})
	}
	return append(terms,
		ui.Term{Label: "X hub, Y hub", Meaning: "The member of each side that follows the other side most closely: a name to know it by."},
		ui.Term{Label: "change", Meaning: "What the last change of parameters did to it."},
		ui.Term{Label: "stable α", Meaning: "After :stability, the range of α over which it persists."})
}
