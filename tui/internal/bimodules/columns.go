package bimodules

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"biview/internal/base/canvas"
	"biview/internal/method/bimodules"
	"biview/internal/output"
	"biview/tui/internal/traits"
	"biview/tui/internal/ui"
	"biview/views"
)

// measures are the numbers that the list shows, sorts and filters by, with the parts' stability last.
var measures = slices.Concat(
	bimodules.Measures.Listed().Where(func(c measure) bool { return c.Name != "stability" }),
	bimodules.Measures.Listed().Where(func(c measure) bool { return c.Name == "stability" }))

type measure = output.Column[*bimodules.Bimodule]

// columns are the number, the measures, and then the text.
func (l *list) columns() []views.Column {
	columns := []views.Column{{Title: "#", Text: l.numbers(), Style: l.numberStyle, Value: func(row int) float64 {
		return float64(l.rows[row].ID) + float64(l.rows[row].Part)/1000
	}}}
	numbers := ui.NumberColumns(measures, func(row int) *bimodules.Bimodule { return l.rows[row] })
	for i := range numbers {
		numbers[i] = blankIfMissing(numbers[i])
	}
	// The parts' stability comes late, so that the other columns keep their places when it arrives.
	last := len(numbers) - 1
	columns = slices.Concat(columns, numbers[:last], l.nameColumns())
	if l.parts > 0 {
		columns = append(columns, numbers[last])
	}
	if l.changes != nil && l.changes.summary() != "" {
		columns = append(columns, views.Column{Title: "change", Expendable: 1,
			Text:  func(row int) string { return l.changeOf(row).String() },
			Style: func(row int) canvas.Style { return l.changeOf(row).style() }})
	}
	if slices.ContainsFunc(l.rows, func(b *bimodules.Bimodule) bool { return b.Stable != nil }) {
		columns = append(columns, views.Column{Title: "stable α", Text: l.stability, Expendable: 2})
	}
	return columns
}

// blankIfMissing leaves out what only a bimodule or only a part has.
func blankIfMissing(column views.Column) views.Column {
	text := column.Text
	column.Text = func(row int) string {
		if math.IsNaN(column.Value(row)) {
			return ""
		}
		return text(row)
	}
	return column
}

// numbers lines the labels up on their points, after the signs of the tree and of fragility.
func (l *list) numbers() func(row int) string {
	ids, suffixes, doubts := 0, 0, 0
	for _, b := range l.rows {
		id := len(strconv.Itoa(b.ID))
		ids, suffixes, doubts = max(ids, id), max(suffixes, len(b.Label())-id), max(doubts, len(doubt(b)))
	}
	return func(row int) string {
		b := l.rows[row]
		id := strconv.Itoa(b.ID)
		text := fmt.Sprintf("%*s%-*s", ids+doubts, doubt(b)+id, suffixes, b.Label()[len(id):])
		if l.parts > 0 {
			return l.treeSign(b) + " " + text
		}
		return text
	}
}

func doubt(b *bimodules.Bimodule) string {
	if b.Fragile {
		return "! "
	}
	return ""
}

func (l *list) numberStyle(row int) canvas.Style {
	switch b := l.rows[row]; {
	case b.Fragile || b.Unstable():
		return views.Warning
	case len(b.Parts) > 0:
		return views.Plain
	}
	return views.Muted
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
	numbers := measureNames()[:len(measures)-1]
	names := slices.Concat([]string{"rank"}, numbers, []string{"x-hub", "y-hub", "stability"})
	return ui.Command{Name: "sort", Argument: "COLUMN", Help: "sort the list, largest first", Choices: names, Do: func(name string) error {
		switch column := slices.Index(names, name); {
		case column < 0:
			return fmt.Errorf("the list sorts by %s", strings.Join(names, ", "))
		case name != "stability":
			l.SortBy(column, column > 0 && column <= len(numbers))
		case l.parts == 0:
			return errors.New("only parts have a stability, and none is listed")
		default:
			l.SortBy(1+len(numbers)+len(l.nameColumns()), true)
		}
		return nil
	}}
}

func (l *list) Explain() []ui.Term {
	terms := []ui.Term{
		{Label: "#", Meaning: "Its rank by p-value among all distinct bimodules. The gaps are near copies of those listed, which the key a adds."},
		{Label: "!", Meaning: "Fragile: " + bimodules.Fragility + "."},
		{Label: "3.2", Meaning: "A part: the members of bimodule 3 that follow the second of its signals. ▾ stands by a bimodule whose parts are shown, and + by one that is folded; ← and → change that."},
		{Label: "?", Meaning: "Unstable: less than half of the part comes back when the samples are resampled."},
		{Label: "✓", Meaning: "Marked. A hollow ◇ is close to a bimodule marked under other parameters."},
	}
	return append(append(terms, ui.Terms(measures)...),
		ui.Term{Label: "X hub, Y hub", Meaning: "The member of each side that follows the other side most closely: a name to know it by. Markers and places are known by their region."},
		ui.Term{Label: "top set", Meaning: "The most significant of the sets that its members are enriched for."},
		traits.Term,
		ui.Term{Label: "change", Meaning: "What the last change of parameters did to it."},
		ui.Term{Label: "stable α", Meaning: "After :stability, the range of α over which it persists."})
}
