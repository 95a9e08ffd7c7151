package bimodule

import (
	"slices"

	"biview/engine/internal/kernel"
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
	// latest has the last entry to hold each feature, if any.
	latest []*cachedSums
	// bounds are those of the screen that made the sums, for sets of up to maxTerms.
	bounds   kernel.Bounds
	maxTerms int
	// batch counts the batches.
	batch int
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
		c.clear()
	}
}

func (c *sumCache) clear() {
	for _, entry := range c.entries {
		c.release(entry)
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

// nearest returns the latest entry of most members, if there is one, by Boyer and Moore's majority vote.
func (c *sumCache) nearest(members []int32) (entry *cachedSums) {
	lead := 0
	for _, f := range members {
		switch {
		case lead == 0 || c.latest[f] == entry:
			entry = c.latest[f]
			lead++
		default:
			lead--
		}
	}
	return entry
}

// reserve has the plans keep the sums of those sets that no entry mostly holds, the largest first.
func (c *sumCache) reserve(sets []*set, plans []sumPlan, tiles int) {
	for _, plan := range plans {
		if plan.from != nil {
			plan.from.batch = c.batch
		}
	}
	order := kernel.Sequence(len(sets))
	slices.SortStableFunc(order, func(a, b int32) int { return len(sets[b].members) - len(sets[a].members) })
	for _, i := range order {
		members := sets[i].members
		if len(members) < leastCachedSet {
			return
		}
		if 4*c.held(members) >= 3*len(members) {
			continue
		}
		if plans[i].keep = c.vacate(len(members), tiles); plans[i].keep == nil {
			return
		}
		c.assign(plans[i].keep, members)
	}
}

func (c *sumCache) held(members []int32) (count int) {
	if entry := c.nearest(members); entry != nil {
		for _, f := range members {
			if c.latest[f] == entry {
				count++
			}
		}
	}
	return count
}

// vacate returns an entry for a set of so many members, unless all are worth more or in use.
func (c *sumCache) vacate(members, tiles int) *cachedSums {
	var least *cachedSums
	for _, entry := range c.entries {
		if entry.batch != c.batch && (least == nil || entry.latestOf < least.latestOf) {
			least = entry
		}
	}
	switch superseded := least != nil && least.latestOf < leastCachedSet/2; {
	case !superseded && len(c.entries) < c.slots:
		least = &cachedSums{sums: make([]kernel.Row, tiles)}
		c.entries = append(c.entries, least)
	case least == nil || least.latestOf >= members:
		return nil
	}
	c.release(least)
	return least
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
