package blockmodel

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"biview/engine/blockmodel"
	"biview/internal/method"
	"biview/internal/output"
	"biview/internal/output/figure"
	"biview/views"
)

// Figures draws a fit, for exports and for the explorer alike. Nothing slow is computed before a figure's Make.
type Figures struct {
	method.Source
	Model *Model
}

// All returns the block means, the memberships, some kinds of table, and the choice of k if there was one.
func (f Figures) All(kinds []CellKind) []output.NamedFigure {
	all := []output.NamedFigure{f.Means()}
	for w := range f.Model.Ways {
		all = append(all, f.Memberships(w))
	}
	for _, kind := range kinds {
		all = append(all, f.Cells(kind))
	}
	if f.Model.Choice != nil {
		all = append(all, f.Choice())
	}
	return all
}

// wayName is what a way is called in a figure.
func (f Figures) wayName(w int) string {
	if name := f.Model.Ways[w].Name; w >= 2 || f.Settings.Export.Labels == "" && !strings.EqualFold(name, WayKey(w)) {
		return name
	}
	return f.Labels()[w]
}

func (f Figures) caption(title, subtitle, rows, columns string) figure.Caption {
	r := f.Model
	caption := f.Caption(title, subtitle)
	caption.XLabel, caption.YLabel = rows, columns
	caption.Transform += fmt.Sprintf(" Cells: %s. Fitted with k %s by the %s method.", r.Quantity, Times(r.Fit.K), r.Fit.Method)
	return caption
}

// Means is B, with each group named.
func (f Figures) Means() output.NamedFigure {
	r := f.Model
	data, _ := BlockGrid(r, f.Inputs)
	caption := f.caption("Block means", "The mean of a cell whose row and column are each wholly in one group.", "groups of "+f.wayName(0), "groups of "+f.wayName(1))
	return output.Ready("blockmodel-b", figure.Heatmap{Caption: caption, HeatmapData: data})
}

// Memberships has a stacked bar for each level of a way.
func (f Figures) Memberships(w int) output.NamedFigure {
	r := f.Model
	order, subtitle := slices.Concat(r.Members(w)...), "Each one's shares in the groups, in order of first membership."
	if w >= 2 {
		slices.Sort(order)
		subtitle = "Each one's shares in the groups."
	}
	return output.Ready("blockmodel-"+WayKey(w)+"-memberships", figure.Memberships{
		Caption: f.caption("Memberships of "+f.wayName(w), subtitle, f.wayName(w), "groups"),
		Names:   views.Reorder(r.DisplayNames(w, f.Inputs), order), Shares: views.Reorder(r.Fit.Memberships[w], order), Groups: r.Ways[w].Groups,
	})
}

// Cells is the whole table. Only the fitted one can do without Inputs.
func (f Figures) Cells(kind CellKind) output.NamedFigure {
	return output.NamedFigure{Name: "blockmodel-" + string(kind), Make: func(ctx context.Context) (_ figure.Figure, err error) {
		grid, err := f.Model.Grid(ctx, f.Inputs, kind)
		if err != nil {
			return nil, err
		}
		picture, err := grid.Heatmap(ctx, nil)
		caption := f.caption("The "+string(kind)+" table", "Rows and columns are in order of first membership.", f.wayName(0), f.wayName(1))
		h := picture.figure(caption, [2][]string{f.Model.Ways[0].Groups})
		if ways := f.Model.Ways; len(ways) == 2 {
			h.GroupNames[1] = ways[1].Groups
		} else if len(ways) == 3 && len(ways[2].Levels) > 1 {
			h.GroupNames[1] = ways[2].Levels
		}
		return h, err
	}}
}

// ChoicePlot has, for each way, the best candidate with each number of groups. It needs a Choice.
func (r *Model) ChoicePlot() (plot views.Plot, candidates [][]blockmodel.Candidate) {
	ranked := slices.SortedStableFunc(slices.Values(r.Choice.Curve), func(a, b blockmodel.Candidate) int { return cmp.Compare(a.Value, b.Value) })
	plot = views.Plot{X: views.Axis{Label: "groups", Whole: true}, Y: views.Axis{Label: "held-out RMSE"}}
	offset := 0.0
	if r.Choice.Criterion == blockmodel.BIC {
		plot.Y, offset = views.Axis{Label: "1 + BIC over the best", Log: true}, 1-ranked[0].Value
	}
	for w := range r.Ways {
		best := slices.SortedStableFunc(slices.Values(ranked), func(a, b blockmodel.Candidate) int { return a.K[w] - b.K[w] })
		best = slices.CompactFunc(best, func(a, b blockmodel.Candidate) bool { return a.K[w] == b.K[w] })
		s := views.Series{Name: strings.ToUpper(WayKey(w)), Joined: true}
		s.Style, s.Marker, _ = views.Category(w)
		for _, c := range best {
			s.X, s.Y = append(s.X, float64(c.K[w])), append(s.Y, c.Value+offset)
		}
		plot.Series, candidates = append(plot.Series, s), append(candidates, best)
	}
	return plot, candidates
}

// Choice needs a fit whose k was chosen.
func (f Figures) Choice() output.NamedFigure {
	plot, _ := f.Model.ChoicePlot()
	for w := range plot.Series {
		plot.Series[w].Name = f.wayName(w)
	}
	caption := f.caption("Choice of k", "For each way, the best k tried with so many groups. Lower is better; "+Times(f.Model.Choice.K)+" was chosen.", "", "")
	return output.Ready("blockmodel-choice-of-k", figure.Curves{Caption: caption, Plot: plot})
}

var objectives = map[blockmodel.Method]string{blockmodel.Direct: "log posterior", blockmodel.VEM: "bound", blockmodel.Gibbs: "log joint"}

// TracePlot has the objective of each start or chain.
func (r *Model) TracePlot() views.Plot {
	fit, thin := r.Fit, 1
	plot := views.Plot{X: views.Axis{Label: "round", Whole: true}, Y: views.Axis{Label: objectives[fit.Method], Min: math.Inf(1), Max: math.Inf(-1)}}
	if s := SettingsOf(r.Settings); fit.Method == blockmodel.Gibbs {
		thin, plot.X.Label = s.Thin, "sweep"
		plot.Rules = []views.Rule{{At: float64(s.BurnIn), Vertical: true, Label: "burn-in", Style: views.Muted}}
	}
	for _, trace := range fit.Traces {
		s := views.Series{Y: trace, Joined: true, Style: views.Muted}
		for i := range trace {
			s.X = append(s.X, float64((i+1)*thin))
		}
		plot.Series = append(plot.Series, s)
		// The first steps are so far below the rest that they would flatten it.
		plot.Y.Min, plot.Y.Max = min(plot.Y.Min, slices.Min(trace[min(len(trace)/3, 3):])), max(plot.Y.Max, slices.Max(trace))
	}
	return plot
}

// Convergence picks out the best start or chain.
func (f Figures) Convergence() output.NamedFigure {
	plot := f.Model.TracePlot()
	best := plot.Series[f.Model.Fit.Best]
	best.Name, best.Style = "the best", views.Accent
	plot.Series[0].Name = "each start"
	plot.Series = append(plot.Series, best)
	return output.Ready("blockmodel-convergence", figure.Curves{Caption: f.caption("Convergence", "The objective of each start or chain. The first, lowest steps are cut off.", "", ""), Plot: plot})
}
