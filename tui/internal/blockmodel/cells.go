package blockmodel

import (
	"context"
	"slices"

	"biview/engine"
	"biview/internal/base/canvas"
	"biview/internal/method/blockmodel"
	"biview/tui/internal/jobs"
	"biview/tui/internal/ui"
	"biview/views"
)

// cellsPane shows the observed, fitted or residual table. It is laid out only while in view.
type cellsPane struct {
	views.Heatmap
	tab  *tab
	kind blockmodel.CellKind
	job  *jobs.Job
	// started is the fit that was last laid out or begun, and ready says whether there is a picture.
	started *fitted
	ready   bool
	// starts has the place, in the order of X and of Y, of the first level under each row and column.
	starts [2][]int
	// wanted is where the cursor goes once the picture is ready.
	wanted *placeOnWay
}

type placeOnWay struct{ way, place int }

func (p *cellsPane) show(*fitted) bool { return true }

func (p *cellsPane) refresh(inView bool) {
	f := p.tab.shown
	if f == p.started {
		return
	}
	p.job.Cancel()
	if !inView || f.inputs == nil && p.kind != blockmodel.Fitted {
		p.started, p.ready, p.Heatmap = nil, false, views.Heatmap{}
		return
	}
	p.started = f
	in := f.inputs
	jobs.Run(p.job, string(p.kind), func(ctx context.Context, progress engine.Progress, _ func(blockmodel.Picture)) (blockmodel.Picture, error) {
		grid, err := f.Grid(ctx, in, p.kind)
		if err != nil {
			return blockmodel.Picture{}, err
		}
		return grid.Heatmap(ctx, progress)
	}, func(picture blockmodel.Picture) {
		p.ready, p.starts = true, picture.Starts
		p.SetData(picture.HeatmapData)
	})
}

// showCells puts the cursor of the table on a level of X or Y.
func (t *tab) showCells(w, level int) {
	p, ok := t.lower.Shown().(*cellsPane)
	if !ok {
		p = t.cells[0]
	}
	t.host.Focus(p)
	p.wanted = &placeOnWay{w, slices.Index(t.shown.ways[w].order, level)}
}

func (p *cellsPane) Title() string {
	return map[blockmodel.CellKind]string{blockmodel.Observed: "Observed", blockmodel.Fitted: "Fitted", blockmodel.Residual: "Residual"}[p.kind] + " table"
}

func (p *cellsPane) Draw(c canvas.Canvas, focused bool) {
	switch err := p.job.Err(); {
	case err != nil:
		views.Message(c, "No table: "+err.Error(), views.Muted)
	case p.ready:
		if p.wanted != nil && !p.job.Busy() {
			var cursor [2]int
			cursor[0], cursor[1] = p.Cursor()
			next, _ := slices.BinarySearch(p.starts[p.wanted.way], p.wanted.place+1)
			cursor[p.wanted.way] = next - 1
			p.SetCursor(cursor[0], cursor[1])
			p.wanted = nil
		}
		p.Heatmap.Draw(c, focused)
	case p.started == nil:
		views.Message(c, p.tab.state.Absence+" The Fitted page needs no data.", views.Muted)
	default:
		views.Message(c, "Working…", views.Muted)
	}
}

func (p *cellsPane) Footer() string {
	if !p.ready {
		return ""
	}
	return p.Readout()
}

func (p *cellsPane) Keys() []ui.Binding {
	return []ui.Binding{ui.Key("enter", "memberships", "show the memberships of this row and column", func() {
		row, column := p.Cursor()
		p.tab.members[1].goTo(p.tab.members[1].name(p.starts[1][column%len(p.starts[1])]))
		p.tab.members[0].goTo(p.tab.members[0].name(p.starts[0][row]))
		p.tab.host.Focus(p.tab.members[0])
	}).When(p.ready && p.started == p.tab.shown && !p.job.Busy())}
}

func (p *cellsPane) Explain() []ui.Term {
	meanings := map[blockmodel.CellKind]string{
		blockmodel.Observed: "The table that was fitted. Missing cells are blank.",
		blockmodel.Fitted:   "The model's mean for each cell, which for a missing one is its prediction.",
		blockmodel.Residual: "Observed less fitted, on the same scale as those. A pattern left here calls for more groups.",
	}
	return []ui.Term{
		{Label: string(p.kind), Meaning: meanings[p.kind]},
		{Label: "1, 2, 3…", Meaning: "Rows and columns are in order of first membership. The levels of a third way stand side by side, in their own order, and are named along the top. In a huge table, a name with +9 stands for the mean of it and the next nine."},
	}
}
