package replication

import (
	"cmp"
	"math"
	"slices"

	"biview/internal/base/canvas"
	"biview/internal/base/naming"
	"biview/internal/method/bimodules"
	"biview/internal/output"
	"biview/tui/internal/ui"
	"biview/views"
)

// listPane has a row for each module.
type listPane struct {
	views.List
	view *View
}

func (p *listPane) fill() {
	items := p.view.test.Items
	names := make([]string, len(items))
	for row, m := range items {
		names[row] = m.Name
	}
	verdict := views.Column{Title: "holds", Text: func(row int) string { return items[row].Verdict() }, Style: func(row int) canvas.Style {
		if items[row].Holds() {
			return views.Good
		}
		return views.Warning
	}}
	label := views.Column{Title: "#", Text: func(row int) string { return items[row].Label() }, Value: func(row int) float64 { return float64(row) }}
	p.SetRows(len(items), slices.Concat([]views.Column{label, verdict},
		ui.NumberColumns(bimodules.ReplicationColumns, func(row int) *bimodules.Replicated { return items[row] }),
		[]views.Column{{Title: "name", Names: views.NewLabels(names), Expendable: 2}}))
}

// current is the module under the cursor, or nil.
func (p *listPane) current() *bimodules.Replicated {
	if row, ok := p.Current(); ok {
		return p.view.test.Items[row]
	}
	return nil
}

func (p *listPane) Move(dx, dy int) {
	p.List.Move(dx, dy)
	p.announce()
}

func (p *listPane) Click(x, y int) {
	p.List.Click(x, y)
	p.announce()
}

// announce moves the tab's own cursor too, so that marks and notes are of the module in view.
func (p *listPane) announce() {
	if m := p.current(); m != nil {
		p.view.owner.Select(m.Label())
	}
}

func (p *listPane) Title() string {
	return "Second cohort · " + views.Plural(p.view.test.Samples, "sample")
}

func (p *listPane) Footer() string             { return p.view.test.Summary() }
func (p *listPane) Figure() output.NamedFigure { return p.view.test.Figure(nil) }

func (p *listPane) Keys() []ui.Binding {
	return append(ui.SortKeys(&p.List), ui.Key("enter", "plot", "go into the plot of its edges", func() { p.view.host.Focus(p.view.plot) }))
}

func (p *listPane) Explain() []ui.Term {
	return append([]ui.Term{{Label: "holds", Meaning: "Whether it replicates: q is at most 0.05, and most of its edges keep their sign. It is absent if the cohort lacks a whole side."}},
		ui.Terms(bimodules.ReplicationColumns)...)
}

// plotPane has each edge's r in the second cohort against that in the first.
type plotPane struct {
	view   *View
	shown  *bimodules.Replicated
	x, y   []float64
	area   views.PlotArea
	cursor int
	// focused is as at the last Draw.
	focused bool
}

func (p *plotPane) Title() string {
	if m := p.view.list.current(); m != nil {
		return "Edges of " + m.Title()
	}
	return "Edges"
}

func (p *plotPane) Draw(c canvas.Canvas, focused bool) {
	if m := p.view.list.current(); m != p.shown {
		*p = plotPane{view: p.view, shown: m}
		for i := 0; m != nil && i < len(m.Edges); i++ {
			p.x, p.y = append(p.x, m.Edges[i].First), append(p.y, m.Edges[i].Second)
		}
	}
	if p.x == nil {
		views.Message(c, "None of its edges is known in both cohorts.", views.Muted)
		return
	}
	kept, reversed := views.Series{Style: views.Accent}, views.Series{Style: views.Warning}
	limit := 0.0
	for i := range p.x {
		series := &kept
		if p.x[i]*p.y[i] <= 0 {
			series = &reversed
		}
		series.X, series.Y, limit = append(series.X, p.x[i]), append(series.Y, p.y[i]), max(limit, math.Abs(p.x[i]), math.Abs(p.y[i]))
	}
	if 20*len(p.x) < c.Width()*c.Height() {
		kept.Marker, reversed.Marker = '●', '✕'
	}
	ends := []float64{-limit, limit}
	p.area = views.Plot{
		X: views.Axis{Label: "r, first cohort"}, Y: views.Axis{Label: "r, second cohort"}, Rules: []views.Rule{{Style: views.Border}},
		Series: []views.Series{{X: ends, Y: ends, Joined: true, Style: views.Border}, kept, reversed},
	}.Draw(c)
	if focused {
		x, y := p.area.Cell(p.x[p.cursor], p.y[p.cursor])
		c.Set(x, y, '◆', views.Selected)
	}
	p.focused = focused
}

// Move steps through the edges in order of their r in the first cohort (dx) or in the second (dy).
func (p *plotPane) Move(dx, dy int) {
	if p.x == nil {
		return
	}
	values, step := p.x, dx
	if dy != 0 {
		values, step = p.y, -dy
	}
	order := make([]int, len(values))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(values[a], values[b]) })
	p.cursor = order[max(0, min(len(order)-1, slices.Index(order, p.cursor)+step))]
}

func (p *plotPane) Click(x, y int) { p.cursor = max(0, p.area.Nearest(p.x, p.y, x, y)) }

func (p *plotPane) Footer() string {
	switch m := p.shown; {
	case m == nil:
		return ""
	case p.focused:
		e := m.Edges[p.cursor]
		return views.Fixed(e.First, 2) + ", then " + views.Fixed(e.Second, 2) + "  " + naming.LastRank(m.X[e.X]) + " × " + naming.LastRank(m.Y[e.Y])
	default:
		return m.Describe()
	}
}

func (p *plotPane) Keys() []ui.Binding         { return nil }
func (p *plotPane) Figure() output.NamedFigure { return p.view.test.Figure(p.view.list.current()) }

func (p *plotPane) Explain() []ui.Term {
	return []ui.Term{{Label: "r", Meaning: "Each point is an essential edge. On the diagonal it is as strong as at first, and on the dashed line it is gone. " +
		"Edges were picked for being strong, so even real ones fall a little short."}}
}
