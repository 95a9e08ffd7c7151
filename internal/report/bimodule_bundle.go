package report

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"

	"biview/engine"
	"biview/internal/base/parallel"
	"biview/internal/output"
	"biview/internal/param"
	"biview/internal/pipeline"
	"biview/views"
)

// BimoduleItem is a bimodule to export, with what found it.
type BimoduleItem struct {
	Bimodule pipeline.Bimodule
	Settings param.Settings
	Files    []pipeline.File
	// Inputs is nil when the data are not at hand. The export then lacks the
	// item's edges, annotations, enrichment and figures.
	Inputs *pipeline.Inputs
	// Marked items are drawn however many there are.
	Marked bool
	Note   string
}

// BimoduleItems returns all that a result lists. in may be nil.
func BimoduleItems(in *pipeline.Inputs, files []pipeline.File, r *pipeline.Bimodules) []BimoduleItem {
	var items []BimoduleItem
	for _, b := range r.Listed(r.Settings.Bimodules.All) {
		items = append(items, BimoduleItem{Bimodule: b, Settings: r.Settings, Files: files, Inputs: in})
	}
	return items
}

// exportedBimodule is an entry of bimodules.json, and all that the other files say of it.
type exportedBimodule struct {
	// Key is the id, with the number of its run if that is not the first.
	Key string `json:"bimodule"`
	Run int    `json:"run"`
	ListedBimodule
	Note string `json:"note,omitempty"`

	item BimoduleItem
	// edges are the essential ones, by place among the bimodule's members.
	edges []engine.Edge
	// groups holds the heatmap's group of each member of X and of Y.
	groups [2][]int32
}

// bimoduleFile is bimodules.json: the --json object with fuller entries.
type bimoduleFile struct {
	Format int `json:"format"`
	*BimoduleList
	Bimodules []*exportedBimodule `json:"bimodules"`
}

// BimoduleBundle makes the export of some bimodules, which may have been found
// under different settings. If all are from the result r, which may be nil, the
// export also tells of that search as a whole; files are r's inputs.
func BimoduleBundle(ctx context.Context, options param.ExportSettings, r *pipeline.Bimodules, files []pipeline.File, items []BimoduleItem) (*output.Bundle, error) {
	bundle := NewBundle(param.BimodulesCommand.Name, options)
	file := bimoduleFile{Format: Format, Bimodules: make([]*exportedBimodule, len(items))}
	if r != nil && !slices.ContainsFunc(items, func(item BimoduleItem) bool { return !pipeline.SameSearch(item.Settings, r.Settings) }) {
		file.BimoduleList = new(ListBimodules(nil, r))
		if len(items) == 0 {
			addRun(bundle, Source{param.BimodulesCommand, r.Settings, files})
		}
	}
	run := 0
	for i, item := range items {
		if i == 0 || item.Settings != items[i-1].Settings || !slices.Equal(item.Files, items[i-1].Files) {
			run = addRun(bundle, Source{param.BimodulesCommand, item.Settings, item.Files})
		}
		file.Bimodules[i] = newExportedBimodule(item, run)
	}
	all, errs := file.Bimodules, make([]error, len(items))
	cancelled := parallel.For(ctx, len(all), func(i int) { errs[i] = all[i].describe(ctx) })
	if err := cmp.Or(cancelled, cmp.Or(errs...)); err != nil {
		return nil, err
	}
	bundle.JSON, bundle.Tables = file, bimoduleTables(all)
	for i, b := range all {
		bundle.Sets = append(bundle.Sets, b.sets()...)
		if b.item.Inputs == nil {
			continue
		}
		bundle.Graphs = append(bundle.Graphs, b.graph())
		if b.item.Marked || i < options.Figures {
			bundle.Figures = append(bundle.Figures, b.figures()...)
		}
	}
	return bundle, nil
}

func newExportedBimodule(item BimoduleItem, run int) *exportedBimodule {
	if !item.Inputs.Holds(item.Bimodule) {
		item.Inputs = nil
	}
	key := strconv.Itoa(item.Bimodule.ID)
	if run > 1 {
		key += "_run" + strconv.Itoa(run)
	}
	return &exportedBimodule{Key: key, Run: run, Note: item.Note, item: item}
}

// describe computes what needs the data.
func (b *exportedBimodule) describe(ctx context.Context) error {
	in, found := b.item.Inputs, b.item.Bimodule
	if b.ListedBimodule = listBimodule(in, found); in == nil {
		return nil
	}
	for _, e := range in.Edges(found.Bimodule) {
		x, _ := slices.BinarySearch(found.X, e.X)
		y, _ := slices.BinarySearch(found.Y, e.Y)
		b.edges = append(b.edges, engine.Edge{X: int32(x), Y: int32(y), Weight: e.Weight})
	}
	heatmap, err := in.Heatmap(ctx, found.Bimodule, b.item.Settings.Bimodules.K)
	if err == nil {
		b.groups = [2][]int32{heatmap.X.Group, heatmap.Y.Group}
	}
	return err
}

func (b *exportedBimodule) sets() []engine.FeatureSet {
	description := cmp.Or(b.Note, fmt.Sprintf("biview bimodule at alpha %g", b.item.Settings.Alpha))
	return []engine.FeatureSet{
		{Name: "bimodule_" + b.Key + "_x", Description: description, Members: b.X},
		{Name: "bimodule_" + b.Key + "_y", Description: description, Members: b.Y},
	}
}

// caption heads a figure that shows what the sentence says.
func (b *exportedBimodule) caption(sentence string) output.Caption {
	in, s := b.item.Inputs, b.item.Settings
	found := fmt.Sprintf("Found at α = %g", s.Alpha)
	if s.Bimodules.MinR > 0 {
		found += fmt.Sprintf(" and min r = %g", s.Bimodules.MinR)
	}
	samples := "samples"
	if in.Simulated {
		samples = "simulated samples"
	}
	return output.Caption{
		Title:    fmt.Sprintf("Bimodule %d: %s × %s features", b.ID, views.Count(len(b.X)), views.Count(len(b.Y))),
		Subtitle: fmt.Sprintf("%s %s in %s %s.", sentence, found, views.Count(len(in.Data.Samples)), samples),
		XLabel:   in.X.Label, YLabel: in.Y.Label,
	}
}

func (b *exportedBimodule) graph() output.Graph {
	caption := b.caption(fmt.Sprintf("Essential edges, with |r| ≥ %.2f.", b.ConnectivityThreshold))
	return output.Graph{Name: b.Key, Caption: caption, X: b.X, Y: b.Y, Edges: b.edges, WeightName: "r"}
}

func (b *exportedBimodule) figures() []output.NamedFigure {
	return []output.NamedFigure{
		{Name: "bimodule-" + b.Key + "-heatmap", Make: b.heatmap},
		{Name: "bimodule-" + b.Key + "-network", Make: func(context.Context) (output.Figure, error) { return b.graph(), nil }},
	}
}

func (b *exportedBimodule) heatmap(ctx context.Context) (output.Figure, error) {
	h, err := b.item.Inputs.Heatmap(ctx, b.item.Bimodule.Bimodule, b.item.Settings.Bimodules.K)
	if err != nil {
		return nil, err
	}
	data, _, _ := views.CorrelationHeatmap(h.R, h.X, h.Y, b.X, b.Y)
	return output.Heatmap{Caption: b.caption("Correlations, grouped and ordered by co-modularity."), HeatmapData: data}, nil
}
