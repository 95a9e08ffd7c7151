package communities

import (
	"context"

	"biview/engine"
	"biview/engine/cocommunity"
	"biview/engine/enrich"
	"biview/internal/method/communities"
	"biview/internal/study"
	"biview/internal/study/param"
	"biview/tui/internal/jobs"
	"biview/tui/internal/ui"
	"biview/views"
)

const (
	// keptResults is how many finished results are kept, so that going back to one is instant.
	keptResults = 6
	// With more pairs of features than mostPairsUnasked, a search for links does not start the analysis.
	mostPairsUnasked = 1e9
)

// found is one level of a result, made ready to draw. It is never changed, so that a new pointer means a new level.
type found struct {
	*communities.Grouping
	// inputs is nil for a workspace's result until its files are loaded.
	inputs *study.Inputs
	files  []study.File

	ranked []cocommunity.Block
	// shownNames are the display names of the nodes, and groupNames say what each group is.
	shownNames, groupNames [2][]string
	ordered, unordered     views.NetworkHeatmap
	// node finds a node of each side by name, and enrichment has the hits of each of its groups.
	node       [2]map[string]int32
	enrichment [2][][]enrich.Hit
}

// prepare returns a result's levels from coarse to fine.
func prepare(c *communities.Grouping, in *study.Inputs, files []study.File) (levels []*found) {
	for _, level := range c.Levels() {
		levels = append(levels, prepareLevel(level, in, files))
	}
	return levels
}

func prepareLevel(c *communities.Grouping, in *study.Inputs, files []study.File) *found {
	f := &found{Grouping: c, inputs: in, files: files, ranked: c.Ranked(), shownNames: in.DisplayNames(c.Names()), groupNames: c.GroupNames(in)}
	f.ordered = views.CommunityHeatmap(c.Edges, f.shownNames, &c.Result, communities.WeightName(c.Settings))
	f.ordered.Rows.GroupNames, f.ordered.Columns.GroupNames = f.groupNames[0], f.groupNames[1]
	f.unordered = views.UnorderedHeatmap(c.Edges, f.shownNames, &c.Result, communities.WeightName(c.Settings))
	features := c.Features(in)
	for i, side := range c.Sides() {
		f.node[i], f.enrichment[i] = make(map[string]int32, len(side.Group)), make([][]enrich.Hit, len(side.Sizes))
		for node, name := range c.Names()[i] {
			f.node[i][name] = int32(node)
		}
		for group := 0; group < len(side.Sizes) && features[i] != nil; group++ {
			f.enrichment[i][group] = features[i].Enrichment(side.Members(group + 1))
		}
	}
	return f
}

// search keeps a result in step with the settings.
type search struct {
	job *jobs.Job
	// latest stays until its successor has a first answer.
	latest []*found
	// finished is the latest that is whole.
	finished *communities.Grouping
	kept     study.Cache[communities.Key, []*found]
	// asked and inputs are what was last started.
	asked  param.Settings
	inputs *study.Inputs
}

func (s *search) sync(state ui.State) {
	in := state.Inputs
	if in == nil || in.Table != nil || in == s.inputs && communities.Same(state.Settings, s.asked) {
		return
	}
	settings := state.Settings
	// Under a budget, results of other data must not keep those in memory.
	s.kept.Within(in.Budget).Forget(func(levels []*found) bool {
		return in.Budget != nil && levels[0].inputs != nil && levels[0].inputs.Data != in.Data
	})
	kept, _ := s.kept.Get(communities.KeyOf(settings))
	if kept == nil && state.Aside && in.Data != nil && len(in.X.Names)*len(in.Y.Names) > mostPairsUnasked {
		return
	}
	s.asked, s.inputs = settings, in
	switch {
	case kept == nil:
		jobs.Run(s.job, "k "+communities.SettingsOf(settings).K.String(), find(in, settings), s.take)
	case kept[0].inputs == in:
		s.job.Cancel()
		s.take(kept)
	default:
		// Only the annotations are new, so the groups stand.
		c := *kept[len(kept)-1].Grouping
		c.Settings = settings
		jobs.Run(s.job, "enrichment", func(context.Context, engine.Progress, func([]*found)) ([]*found, error) {
			return prepare(&c, in, in.Files), nil
		}, s.take)
	}
}

func (s *search) take(levels []*found) {
	s.latest = levels
	if finest := levels[len(levels)-1]; finest.Tested {
		s.finished = finest.Grouping
		s.kept.Put(communities.KeyOf(finest.Settings), levels)
	}
}

func find(in *study.Inputs, settings param.Settings) jobs.Work[[]*found] {
	return func(ctx context.Context, progress engine.Progress, early func([]*found)) ([]*found, error) {
		c, err := communities.Find(ctx, in, settings, func(c *communities.Grouping) { early(prepare(c, in, in.Files)) }, progress)
		if err != nil {
			return nil, err
		}
		return prepare(c, in, in.Files), nil
	}
}
