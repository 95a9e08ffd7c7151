package traits

import (
	"math"

	"biview/internal/base/canvas"
	"biview/internal/method"
	"biview/internal/output"
	"biview/internal/study/traits"
	"biview/tui/internal/ui"
	"biview/views"
)

// plotPane has the score of the module under the grid's cursor against the trait.
type plotPane struct {
	view    *View
	shown   cell
	boxes   views.BoxPlot
	scatter views.Scatter
}

func (p *plotPane) Title() string {
	if c := p.view.grid.current(); c.row != nil {
		return c.row.Title + " by " + c.test().Name
	}
	return "Score by trait"
}

func (p *plotPane) fill(c cell) {
	test, label := c.test(), c.row.ScoreLabel(p.view.source.Labels())
	if p.shown = c; test.Groups != nil {
		p.boxes = views.BoxPlot{Label: label, Groups: test.Groups, Values: test.Split(c.row.Scores.Joint)}
		return
	}
	d := views.ScatterData{XLabel: test.Name, YLabel: label}
	for s, value := range test.Values {
		if !math.IsNaN(value) {
			d.X, d.Y, d.Names = append(d.X, value), append(d.Y, c.row.Scores.Joint[s]), append(d.Names, p.view.source.Inputs.Data.Samples[s])
		}
	}
	p.scatter.SetData(d)
}

func (p *plotPane) Draw(c canvas.Canvas, _ bool) {
	if p.view.drawAbsence(c) {
		return
	}
	if current := p.view.grid.current(); current != p.shown {
		p.fill(current)
	}
	if p.shown.test().Groups != nil {
		p.boxes.Draw(c)
	} else {
		p.scatter.Draw(c, false)
	}
}

func (p *plotPane) Footer() string {
	if c := p.view.grid.current(); c.row != nil {
		return method.DescribeTest(c.test())
	}
	return ""
}

// Move goes to another module or trait.
func (p *plotPane) Move(dx, dy int)            { p.view.grid.Move(dx, dy) }
func (p *plotPane) Keys() []ui.Binding         { return nil }
func (p *plotPane) Figure() output.NamedFigure { return p.view.figure() }

func (p *plotPane) Explain() []ui.Term {
	return []ui.Term{
		{Label: "score", Meaning: "The module's members summed by weight, in standard deviations. The arrows say which way most of each side goes as it rises."},
		{Label: "├─▒█▒─┤", Meaning: "The median, the middle half of a group, and its last samples within one and a half boxes of that. Each dot is a sample."},
	}
}

// membersPane has the means of that module's heaviest members in each group of the trait.
type membersPane struct {
	views.Heatmap
	view  *View
	shown cell
	most  int
}

func (p *membersPane) Title() string {
	if c := p.view.grid.current(); c.row != nil && traits.Sides(c.row.Scores) != "" {
		return "Members · sides move " + traits.Sides(c.row.Scores)
	}
	return "Heaviest members"
}

func (p *membersPane) Draw(c canvas.Canvas, focused bool) {
	if p.view.drawAbsence(c) {
		return
	}
	// As many are shown as can be named.
	const margins = 4
	current, most := p.view.grid.current(), max(2, c.Height()-margins)
	if x, y := len(current.row.X), len(current.row.Y); min(x, y) < most/2 {
		most -= min(x, y)
	} else {
		most /= 2
	}
	if current != p.shown || most != p.most {
		p.shown, p.most = current, most
		p.SetData(method.TraitMembers(p.view.source, current.row, current.column, most))
	}
	p.Heatmap.Draw(c, focused)
}

func (p *membersPane) Footer() string {
	if p.view.table == nil {
		return ""
	}
	return p.Readout()
}

func (p *membersPane) Keys() []ui.Binding         { return nil }
func (p *membersPane) Figure() output.NamedFigure { return p.view.figure() }

func (p *membersPane) Explain() []ui.Term {
	return []ui.Term{{Label: "mean (sd)", Meaning: "A member's mean in each group, or in each quarter of a quantity, in standard deviations from its mean over all samples. X comes first, and then Y."}}
}

func (v *View) figureSource() method.Source {
	source := v.source
	source.Settings.Export = v.host.Settings().Export
	return source
}

func (v *View) figure() output.NamedFigure {
	c := v.grid.current()
	if c.row == nil {
		return output.NamedFigure{}
	}
	return method.TraitFigure(v.figureSource(), c.row, c.column, c.row.Label)
}
