package bimodule

import (
	"slices"

	"biview/engine/internal/kernel"
	"biview/internal/base/memory"
)

const (
	// leastCachedTerms is the set size that the screen's squares are scaled for at first.
	leastCachedTerms = 4096
	// leastCachedSet is the size below which a set is screened again as quickly as its sums are read.
	leastCachedSet = 12
)

// sumCache keeps the screen's sums of a few sets of one view against all of the other. A
// trajectory's sets change little from round to round, so a later round screens only the
// features that joined or left. The sums are integers, and do not depend on the way to them.
type sumCache struct {
	entries []*cachedSums
	// slots is how many entries fit.
	slots int
	// spare is room for the sums of further entries.
	spare []kernel.Row
	// latest has the last entry to hold each feature, if any.
	latest []*cachedSums
	// bounds are those of the screen that made the sums, for sets of up to maxTerms.
	bounds   kernel.Bounds
	maxTerms int
	// batch counts the batches, and finished is the last of trajectories that have ended.
	batch, finished int
}

type cachedSums struct {
	members []int32
	sums    []kernel.Row // by tile
	// latestOf counts the features whose latest entry this is, and batch is the last to use it.
	latestOf, batch int
}

func newSumCache(features, columns int, bytes int64) *sumCache {
	slots := bytes / int64(kernel.Tiles(columns)*kernel.RowBytes)
	return &sumCache{slots: int(min(slots, int64(features))), latest: make([]*cachedSums, features), maxTerms: leastCachedTerms}
}

// beginBatch makes the cache suit a screen and sets of up to so many terms.
func (c *sumCache) beginBatch(screen kernel.Screen, terms int) {
	c.batch++
	if terms > c.maxTerms {
		c.maxTerms = 2 * terms
	}
	if bounds := screen.Bounds(c.maxTerms); bounds != c.bounds {
		c.bounds = bounds
		for _, entry := range c.entries {
			c.release(entry)
		}
	}
}

func (c *sumCache) release(entry *cachedSums) {
	for _, f := range entry.members {
		if c.latest[f] == entry {
			c.latest[f] = nil
		}
	}
	entry.members, entry.latestOf = nil, 0
}

// overlap is how many of a set's members have an entry for their latest.
type overlap struct {
	entry   *cachedSums
	members int
}

// overlaps lists the entries that hold a few of the members, those that hold most first.
func (c *sumCache) overlaps(members []int32) (found []overlap) {
	const mostEntries = 16
	for _, f := range members {
		entry := c.latest[f]
		if entry == nil {
			continue
		}
		if i := slices.IndexFunc(found, func(o overlap) bool { return o.entry == entry }); i >= 0 {
			found[i].members++
		} else if len(found) < mostEntries {
			found = append(found, overlap{entry, 1})
		}
	}
	slices.SortStableFunc(found, func(a, b overlap) int { return b.members - a.members })
	return slices.DeleteFunc(found, func(o overlap) bool { return o.members < leastCachedSet/2 })
}

// plan makes a set's sums from whichever entries save work.
func (c *sumCache) plan(members []int32) sumPlan {
	plan := sumPlan{plus: members}
	for _, o := range c.overlaps(members) {
		if lacking, surplus := differ(plan.plus, o.entry.members); len(lacking)+len(surplus) < len(plan.plus) {
			plan.cached, plan.plus, plan.minus = append(plan.cached, o.entry), lacking, append(plan.minus, surplus...)
		}
	}
	if plan.cached == nil {
		plan.plus = slices.Clone(members)
	}
	return plan
}

// reserve has the plans keep the sums of those sets that no entry mostly holds, the largest first.
func (c *sumCache) reserve(sets []*set, plans []sumPlan, tiles int) {
	for _, plan := range plans {
		for _, entry := range plan.cached {
			entry.batch = c.batch
		}
	}
	order := kernel.Sequence(len(sets))
	slices.SortStableFunc(order, func(a, b int32) int { return len(sets[b].members) - len(sets[a].members) })
	for _, i := range order {
		members := sets[i].members
		if len(members) < leastCachedSet {
			return
		}
		if held := c.overlaps(members); len(held) > 0 && 4*held[0].members >= 3*len(members) {
			continue
		}
		if plans[i].keep = c.vacate(len(members), tiles); plans[i].keep == nil {
			return
		}
		c.assign(plans[i].keep, members)
	}
}

// vacate returns an entry for a set of so many members, unless all are worth more or in use.
func (c *sumCache) vacate(members, tiles int) *cachedSums {
	var least *cachedSums
	for _, entry := range c.entries {
		if entry.batch != c.batch && (least == nil || c.worth(entry) < c.worth(least)) {
			least = entry
		}
	}
	switch superseded := least != nil && c.worth(least) < leastCachedSet/2; {
	case !superseded && len(c.entries) < c.slots:
		least = &cachedSums{sums: c.newSums(tiles)}
		c.entries = append(c.entries, least)
	case least == nil || c.worth(least) >= members:
		return nil
	}
	c.release(least)
	return least
}

// newSums takes room from blocks that grow with the cache, as large ones are quicker to fill.
func (c *sumCache) newSums(tiles int) (sums []kernel.Row) {
	if len(c.spare) == 0 {
		c.spare = memory.Block[kernel.Row](tiles * min(1+len(c.entries)/2, c.slots-len(c.entries)))
	}
	sums, c.spare = c.spare[:tiles], c.spare[tiles:]
	return sums
}

// worth is little for an entry that only finished trajectories have used.
func (c *sumCache) worth(entry *cachedSums) int {
	if entry.batch <= c.finished {
		return min(entry.latestOf, leastCachedSet/2)
	}
	return entry.latestOf
}

func (c *sumCache) assign(entry *cachedSums, members []int32) {
	entry.members, entry.latestOf, entry.batch = members, len(members), c.batch
	for _, f := range members {
		if earlier := c.latest[f]; earlier != nil {
			earlier.latestOf--
		}
		c.latest[f] = entry
	}
}
