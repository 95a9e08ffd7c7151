package blockmodel

import (
	"biview/internal/base/canvas"
	"biview/views"
)

// curves is a plot with a cursor on one point of one series.
type curves struct {
	plot          views.Plot
	area          views.PlotArea
	series, point int
}

func (p *curves) Move(dx, dy int) {
	if len(p.plot.Series) > 0 {
		p.series = max(0, min(p.series+dy, len(p.plot.Series)-1))
		p.point = max(0, min(p.point+dx, len(p.plot.Series[p.series].X)-1))
	}
}

func (p *curves) Click(x, y int) {
	if len(p.plot.Series) > 0 {
		s := p.plot.Series[p.series]
		p.point = max(0, p.area.Nearest(s.X, s.Y, x, y))
	}
}

func (p *curves) draw(c canvas.Canvas, plot views.Plot, focused bool) {
	p.area = plot.Draw(c)
	if s := p.plot.Series[p.series]; focused && (plot.Y.Min == plot.Y.Max || s.Y[p.point] >= plot.Y.Min) {
		x, y := p.area.Cell(s.X[p.point], s.Y[p.point])
		c.Set(x, y, '◆', views.Selected)
	}
}
