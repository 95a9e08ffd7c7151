package blockmodel

import (
	"fmt"

	"biview/internal/base/canvas"
	"biview/internal/method/blockmodel"
	"biview/tui/internal/ui"
	"biview/views"
)

// blocksPane shows B.
type blocksPane struct {
	views.Heatmap
	tab *tab
	// blocks is the index in B of each place, row by row.
	blocks []int
}

func (p *blocksPane) show(f *fitted) bool {
	var data views.HeatmapData
	data, p.blocks = blockmodel.BlockGrid(f.Model, f.inputs)
	p.SetData(data)
	return true
}

func (p *blocksPane) Draw(c canvas.Canvas, focused bool) {
	p.tab.noteFocus(p, focused)
	p.Heatmap.Draw(c, focused)
}

func (p *blocksPane) Title() string { return "Block means" }

func (p *blocksPane) block() int {
	row, column := p.Cursor()
	return p.blocks[row*len(p.blocks)/p.tab.shown.Fit.K[0]+column]
}

func (p *blocksPane) Footer() string {
	f, tick := p.tab.shown, ""
	if p.tab.isMarked(p.chosen()) {
		tick = ui.Tick.Text + " "
	}
	return fmt.Sprintf("%sB = %s  %s · %s", tick, views.Number(f.Fit.B[p.block()]), f.BlockName(p.block()), f.Quantity)
}

func (p *blocksPane) Keys() []ui.Binding {
	return []ui.Binding{ui.Key("enter", "members", "list the members of the block's groups", func() {
		for w, g := range p.tab.shown.Fit.Groups(p.block()) {
			p.tab.members[w].setFilter(p.tab.shown.Ways[w].Groups[g])
		}
		p.tab.host.Focus(p.tab.members[0])
	})}
}

func (p *blocksPane) Explain() []ui.Term {
	return []ui.Term{
		{Label: "B", Meaning: "The mean of a cell whose row is wholly in one group and whose column is wholly in another. Other cells are blends of these."},
		{Label: "Fisher z", Meaning: "atanh of a correlation: 0.5 is r = 0.46, 1 is 0.76, and 2 is 0.96."},
	}
}
