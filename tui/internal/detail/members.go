package detail

import (
	"context"
	"math"

	"biview/engine"
	"biview/internal/base/canvas"
	"biview/internal/method/bimodules"
	"biview/tui/internal/ui"
	"biview/views"
)

// membersPane lists one side's members at a time, with their annotations.
type membersPane struct {
	base
	tables [2]memberTable
	lists  [2]views.List
	side   int
}

type memberTable struct {
	label   string
	names   []string
	columns []views.Column
}

func (p *membersPane) outdated(old Subject) bool {
	return p.base.outdated(old) || !p.subject().sameParts(old)
}

// refresh lists the names even when the data are gone.
func (p *membersPane) refresh() {
	if p.subject().Bimodule == nil {
		p.filled = false
		return
	}
	start(&p.base, "members", func(_ context.Context, s Subject, _ engine.Progress) ([2]memberTable, error) {
		return memberTables(s), nil
	}, func(tables [2]memberTable) {
		p.tables, p.lists = tables, [2]views.List{}
		for i, table := range tables {
			p.lists[i].SetRows(len(table.names), table.columns)
			if len(table.columns) > 1 {
				p.lists[i].SortBy(1, true)
				p.lists[i].Move(0, -ui.Far)
			}
		}
	})
}

func memberTables(s Subject) [2]memberTable {
	tables := [2]memberTable{{label: "X", names: s.Bimodule.XNames}, {label: "Y", names: s.Bimodule.YNames}}
	for i := range tables {
		tables[i].columns = []views.Column{{Title: "name", Names: views.NewLabels(s.displayNames()[i])}}
	}
	if !s.hasData() {
		return tables
	}
	squares := meanOver(s, func(r float64) float64 { return r * r })
	degrees := [2][]float64{make([]float64, len(s.Bimodule.X)), make([]float64, len(s.Bimodule.Y))}
	for _, e := range memberEdges(s) {
		degrees[0][e.X]++
		degrees[1][e.Y]++
	}
	for i, side := range s.sides() {
		table := &tables[i]
		table.label = side.Label
		weights := s.Bimodule.Weights(s.Inputs)[i]
		table.columns = append(table.columns, views.Column{Title: "weight",
			Text: func(row int) string { return views.Fixed(weights[row], 2) }, Value: func(row int) float64 { return math.Abs(weights[row]) }})
		if len(s.Bimodule.Parts) > 0 {
			table.columns = append(table.columns, partColumn(s.Bimodule, i))
		}
		table.columns = append(table.columns,
			views.NumberColumn("rms r", 2, 2, func(row int) float64 { return math.Sqrt(squares[i][row]) }),
			views.NumberColumn("edges", 0, 1, func(row int) float64 { return degrees[i][row] }))
		for _, field := range side.Annotations.Fields {
			table.columns = append(table.columns, views.AnnotationColumn(field, side.members, len(table.columns)))
		}
	}
	return tables
}

func partColumn(b *bimodules.Bimodule, side int) views.Column {
	parts := b.PartOf()[side]
	return views.Column{Title: "part", Text: func(row int) string {
		if parts[row] == 0 {
			return ""
		}
		return b.Parts[parts[row]-1].Label()
	}}
}

func (p *membersPane) Title() string { return "Members" }

func (p *membersPane) Draw(c canvas.Canvas, focused bool) {
	if p.drawAbsence(c) {
		return
	}
	p.switcher().Draw(c, 1, 0)
	p.lists[p.side].Draw(c.Below(1), focused)
}

// switcher has a span for each side, and then a hint.
func (p *membersPane) switcher() views.Line {
	var line views.Line
	for i, table := range p.tables {
		span := views.Span{Text: " " + canvas.Truncate(table.label, 16) + ": " + views.Count(len(table.names)) + " ", Style: views.Muted}
		if i == p.side {
			span.Style = views.Strong.With(canvas.Reverse)
		}
		line = append(line, span)
	}
	return append(line, views.Span{Text: "  ← →", Style: views.Accent})
}

func (p *membersPane) Move(dx, dy int) {
	p.side = min(1, max(0, p.side+dx))
	p.lists[p.side].Move(0, dy)
}

func (p *membersPane) Click(x, y int) {
	switch {
	case y > 0:
		p.lists[p.side].Click(x, y-1)
	case x <= p.switcher()[:1].Width():
		p.side = 0
	default:
		p.side = 1
	}
}

func (p *membersPane) pinpoint(x, y int) {
	if p.side = 0; x < 0 {
		p.side = 1
	}
	p.lists[p.side].Select(max(x, y))
}

func (p *membersPane) Footer() string {
	row, ok := p.lists[p.side].Current()
	if !ok {
		return ""
	}
	return p.footer(p.lists[p.side].Position() + " · " + p.tables[p.side].names[row])
}

func (p *membersPane) Keys() []ui.Binding {
	row, ok := p.lists[p.side].Current()
	return append(ui.SortKeys(&p.lists[p.side]), ui.Key("enter", "details", "show all of the member's annotations", func() {
		card := &ui.TextDialog{Name: "Member"}
		for _, column := range p.tables[p.side].columns {
			if column.Names != nil {
				card.Entry(column.Title, p.tables[p.side].names[row])
			} else {
				card.Entry(column.Title, column.Text(row))
			}
		}
		p.panes.host.Open(card)
	}).When(ok && p.ready))
}

func (p *membersPane) Explain() []ui.Term {
	return []ui.Term{
		{Label: "weight", Meaning: "In size, a member's correlation with the other side's score. It is positive if the member rises with its own side's score; the sides may move together or apart."},
		{Label: "rms r", Meaning: "The root mean square of a member's correlations with the other side. Min r is a floor on it."},
		{Label: "edges", Meaning: "How many essential edges it has. The other columns come from --x-features and --y-features."},
	}
}
