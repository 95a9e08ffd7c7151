package traits

import (
	"cmp"
	"slices"

	"biview/internal/base/canvas"
	"biview/internal/method"
	"biview/internal/output"
	"biview/internal/study/traits"
	"biview/tui/internal/ui"
	"biview/views"
)

// gridPane is the heatmap of modules against traits. Its cursor decides what the other panes show.
type gridPane struct {
	views.EffectGrid
	view *View
	// rows are in the order shown, and sortedBy names the trait that orders them, if one does.
	rows     []*traits.Row
	sortedBy string
}

// cell is a module's test against one trait.
type cell struct {
	row    *traits.Row
	column int
}

func (c cell) test() traits.Test { return c.row.Tests[c.column] }

// current has no row while there are no tests.
func (p *gridPane) current() cell {
	if p.view.table == nil {
		return cell{}
	}
	row, column := p.Cursor()
	return cell{p.rows[row], column}
}

func (p *gridPane) fill() {
	table := p.view.table
	if p.rows = nil; table == nil {
		p.SetData(nil, nil, nil)
		return
	}
	p.rows = slices.Clone(table.Rows)
	if by := slices.IndexFunc(table.Columns, func(c traits.Column) bool { return c.Name == p.sortedBy }); by >= 0 {
		slices.SortStableFunc(p.rows, func(a, b *traits.Row) int { return cmp.Compare(a.Tests[by].Log10P, b.Tests[by].Log10P) })
	}
	cells := make([][]views.Effect, len(p.rows))
	for i, row := range p.rows {
		for _, t := range row.Tests {
			cells[i] = append(cells[i], views.Effect{Value: t.Effect, Unsigned: len(t.Groups) > 2, Significant: t.Significant()})
		}
	}
	p.SetData(method.ModuleNames(p.view.source, p.rows), table.Headings(), cells)
}

func (p *gridPane) Move(dx, dy int) {
	p.EffectGrid.Move(dx, dy)
	p.announce()
}

func (p *gridPane) Click(x, y int) {
	p.EffectGrid.Click(x, y)
	p.announce()
}

// announce moves the tab's own cursor too, so that marks, notes and exports are of the module in view.
func (p *gridPane) announce() {
	if row := p.current().row; row != nil && p.view.owner.Select != nil && !p.view.stale {
		p.view.owner.Select(row.Label)
	}
}

func (p *gridPane) sort() {
	_, column := p.Cursor()
	if name := p.current().test().Name; p.sortedBy == name {
		p.sortedBy = ""
	} else {
		p.sortedBy = name
	}
	p.fill()
	p.SetCursor(0, column)
	p.announce()
}

func (p *gridPane) Title() string {
	if p.sortedBy != "" {
		return "Traits · by " + p.sortedBy
	}
	return "Traits"
}

func (p *gridPane) Draw(c canvas.Canvas, focused bool) {
	if !p.view.drawAbsence(c) {
		p.EffectGrid.Draw(c, focused)
	}
}

func (p *gridPane) Footer() string {
	if c := p.current(); c.row != nil && c.test().Significant() {
		return c.test().Phrase() + " · " + method.DescribeTest(c.test())
	} else if c.row != nil {
		return c.test().Name + " · " + method.DescribeTest(c.test())
	}
	return ""
}

func (p *gridPane) Keys() []ui.Binding {
	v := p.view
	return []ui.Binding{
		ui.Key("enter", "plot", "plot the module's score and members against the trait", func() {
			v.plotting = true
			v.host.Focus(v.plot)
		}).When(v.table != nil),
		ui.Key("s", "sort", "put first the modules that follow this trait, or restore their order", p.sort).When(v.table != nil),
	}
}

func (p *gridPane) Figure() output.NamedFigure {
	if p.view.table == nil {
		return output.NamedFigure{}
	}
	return method.TraitHeatmap(p.view.figureSource(), &traits.Table{Columns: p.view.table.Columns, Rows: p.rows}, "")
}

func (p *gridPane) Explain() []ui.Term {
	return []ui.Term{
		{Label: "+0.62", Meaning: "The correlation of the module's score with the trait, or with being in the group that the heading names. Covariates are taken out of both."},
		{Label: "0.62", Meaning: "With no sign, the trait has several groups, and this is the square root of the share of the score's variance that they explain."},
		{Label: "*, q", Meaning: "Starred and coloured cells have a q-value of at most 0.05: the false discovery rate over the whole table."},
	}
}
