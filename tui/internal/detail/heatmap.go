package detail

import (
	"context"
	"math"
	"slices"

	"biview/engine"
	"biview/internal/base/canvas"
	"biview/internal/method/bimodules"
	"biview/internal/study/param"
	"biview/tui/internal/ui"
	"biview/views"
)

// heatmapPane shows every correlation between the two sides.
type heatmapPane struct {
	base
	views.Heatmap
	// asked is the k that was last started, and groups what the picture has.
	asked, groups param.K
	shown         arranged
}

// arranged is a heatmap with the member at each of its rows and columns.
type arranged struct {
	subject       Subject
	data          views.HeatmapData
	rows, columns []int
	byParts       bool
	// strongest is the pair that the cursor starts on, counted row by row among the members.
	strongest int
}

func (p *heatmapPane) outdated(old Subject) bool {
	return p.base.outdated(old) || !p.subject().sameParts(old) || p.asked != bimodules.SettingsOf(p.panes.host.Settings()).K
}

func (p *heatmapPane) refresh() {
	k := bimodules.SettingsOf(p.panes.host.Settings()).K
	p.asked = k
	compute(&p.base, "heatmap", func(ctx context.Context, s Subject, _ engine.Progress) (arranged, error) {
		return arrange(ctx, s, k)
	}, p.show)
}

func arrange(ctx context.Context, s Subject, k param.K) (arranged, error) {
	h, err := s.Bimodule.Heatmap(ctx, s.Inputs, k)
	if err != nil {
		return arranged{}, err
	}
	names := s.displayNames()
	a := arranged{subject: s, byParts: h.ByParts}
	a.data, a.rows, a.columns = h.Data(names[0], names[1])
	for i, r := range h.R {
		if math.Abs(r) > math.Abs(h.R[a.strongest]) {
			a.strongest = i
		}
	}
	return a, nil
}

// show keeps the cursor on its pair of features when only the groups have changed.
func (p *heatmapPane) show(a arranged) {
	x, y := a.strongest/len(a.columns), a.strongest%len(a.columns)
	if row, column := p.Cursor(); a.subject.sameBimodule(p.shown.subject) {
		x, y = p.shown.rows[row], p.shown.columns[column]
	} else {
		p.Heatmap = views.Heatmap{}
	}
	p.shown, p.groups = a, param.K{X: len(a.data.Rows.GroupSizes), Y: len(a.data.Columns.GroupSizes)}
	p.SetData(a.data)
	p.SetCursor(slices.Index(a.rows, x), slices.Index(a.columns, y))
}

func (p *heatmapPane) pinpoint(x, y int) {
	row, column := p.Cursor()
	if x >= 0 {
		row = slices.Index(p.shown.rows, x)
	} else {
		column = slices.Index(p.shown.columns, y)
	}
	p.SetCursor(row, column)
}

func (p *heatmapPane) Title() string {
	if p.filled && p.shown.byParts {
		return "Correlations, by part"
	}
	return "Correlations, in co-modularity order"
}

func (p *heatmapPane) Draw(c canvas.Canvas, focused bool) {
	if !p.drawAbsence(c) {
		p.Heatmap.Draw(c, focused)
	}
}

func (p *heatmapPane) Footer() string { return p.footer(p.Readout()) }

func (p *heatmapPane) Keys() []ui.Binding {
	return []ui.Binding{ui.Key("enter", "plot", "plot the samples on the pair under the cursor", func() {
		row, column := p.Cursor()
		b := p.subject().Bimodule
		p.panes.samples.plot(engine.Edge{X: b.X[p.shown.rows[row]], Y: b.Y[p.shown.columns[column]], Weight: p.shown.data.Matrix.At(row, column)}, p)
	}).When(p.ready)}
}

func (p *heatmapPane) Explain() []ui.Term {
	return []ui.Term{
		{Label: "r", Meaning: "The correlation of a feature of X, in rows, with one of Y, in columns, after any transform and covariates. The colours stop at the legend's ends, which the strongest few may pass."},
		{Label: "1, 2, 3…", Meaning: "The bimodule's parts, outlined, and after them the members of none. With no parts, or with k set, groups of like pattern from spectral co-clustering, the most co-modular first."},
		{Label: "means of 2×5", Meaning: "Each pixel averages that many rows and columns, and grey names are only examples. The read-out is always one pair's own r."},
	}
}
