package communities

import (
	"context"
	"fmt"
	"slices"

	"biview/engine"
	"biview/engine/cocommunity"
	"biview/internal/study/param"
)

// Levels returns the network grouped from coarse to fine. The first is the overview and the last is c.
func (c *Grouping) Levels() []*Grouping {
	levels := make([]*Grouping, len(c.Coarser), len(c.Coarser)+1)
	for i, result := range c.Coarser {
		levels[i] = &Grouping{Settings: c.Settings, XNames: c.XNames, YNames: c.YNames, Edges: c.Edges, Result: result, level: i + 1}
	}
	return append(levels, c)
}

// Overview is the coarsest level, which is c itself if that has few enough groups to read.
func (c *Grouping) Overview() *Grouping { return c.Levels()[0] }

// isReadable reports whether the groups are as few as those of an overview.
func (c *Grouping) isReadable() bool { return max(c.K().X, c.K().Y) <= 12 }

// StartsAtOverview reports whether a reader is first shown a coarser level. A k that was given outright is shown as it is.
func (c *Grouping) StartsAtOverview() bool {
	return len(c.Coarser) > 0 && SettingsOf(c.Settings).K.Rule != ""
}

// Parents gives, for each group of X and of Y, the group of a coarser level that holds most of its nodes.
func (c *Grouping) Parents(coarser *Grouping) (parents [2][]int) {
	for side, groups := range c.Sides() {
		above := coarser.Sides()[side]
		for group := range groups.Sizes {
			shared := make([]int, 1+len(above.Sizes))
			for _, node := range groups.Members(group + 1) {
				shared[above.Group[node]]++
			}
			parents[side] = append(parents[side], slices.Index(shared, slices.Max(shared)))
		}
	}
	return parents
}

// Title is what the explorer and figures call it.
func (c *CoCommunity) Title() string {
	if c.Level > 0 {
		return fmt.Sprintf("Co-community %d of level %d", c.ID, c.Level)
	}
	return fmt.Sprint("Co-community ", c.ID)
}

// overviewRestarts keeps the overview of a k that was given outright a small part of the work.
const overviewRestarts = 4

// findLevels searches at each level up to the k of the options, and returns them from coarse to fine.
// The level that the reader sees first is searched first, and it alone is previewed.
func (f *finder) findLevels(ctx context.Context, asked param.K, options cocommunity.Options, progress engine.Progress) ([]cocommunity.Result, error) {
	ks, err := f.Levels(ctx, options.KX, options.KY)
	if err != nil {
		return nil, err
	}
	// The finest is searched as asked, so that it warns of a k that is too large.
	ks[len(ks)-1] = [2]int{options.KX, options.KY}
	// A k that is given outright gets only its overview.
	given := asked.Rule == ""
	if given {
		ks = slices.Compact([][2]int{ks[len(ks)-1], ks[0]})
	}
	// A search takes roughly as long as it has groups.
	total, done := 0.0, 0.0
	for _, k := range ks {
		total += float64(k[0] + k[1])
	}
	levels := make([]cocommunity.Result, len(ks))
	for i, k := range ks {
		options.KX, options.KY = k[0], k[1]
		share := float64(k[0]+k[1]) / total
		found, err := f.Find(ctx, options, progress.Span(done, done+share))
		if err != nil {
			return nil, err
		}
		levels[i], options.Preview, done = *found, nil, done+share
		if given {
			options.Restarts = min(options.Restarts, overviewRestarts)
		}
	}
	if given {
		slices.Reverse(levels)
	}
	return levels, nil
}
