package bimodule

import (
	"cmp"
	"math"
	"slices"

	"biview/engine/internal/kernel"
	"biview/internal/base/parallel"
)

const (
	// batchRows keeps a batch's features, and their squares for one tile, in the last-level cache.
	batchRows = 3072
	// batchSets keeps the ends of the sets' lists of hits in the cache.
	batchSets = 2040
)

// planBatches cuts the sets, all of one view, into batches of similar ones, by index. The steps of a batch
// are computed together, so that a feature in many of them is correlated with the other view only once.
func planBatches(sets []*set, features int) [][]int {
	var batches [][]int
	var jobs []int
	var union []int32
	inBatch := make([]bool, features)
	for _, job := range similarityOrder(sets, features) {
		members, fresh := sets[job].members, 0
		for _, m := range members {
			if !inBatch[m] {
				fresh++
			}
		}
		// A set that is mostly in the batch already is cheap however large the batch.
		tooWide := len(union)+fresh > batchRows && 2*fresh > len(members)
		if len(jobs) > 0 && (tooWide || len(jobs) == batchSets) {
			for _, m := range union {
				inBatch[m] = false
			}
			batches, jobs, union = append(batches, jobs), nil, union[:0]
		}
		jobs = append(jobs, job)
		for _, m := range members {
			if !inBatch[m] {
				inBatch[m], union = true, append(union, m)
			}
		}
	}
	return append(batches, jobs)
}

// runsOfSets cuts a batch into runs for the workers, and returns their bounds. A run's first set
// costs most, so they are long at first, and shorter towards the end so that all finish together.
func runsOfSets(sets []*set, samples int) []int {
	cost := func(s *set) float64 { return math.Pow(float64(min(len(s.members), samples)), 2) + 100 }
	total := 0.0
	for _, s := range sets {
		total += cost(s)
	}
	ends, left, run := []int{0}, total, 0.0
	for i, s := range sets {
		if run += cost(s); run >= max(left, total/8)/float64(2*parallel.Workers()) || i == len(sets)-1 {
			ends, left, run = append(ends, i+1), left-run, 0
		}
	}
	return ends
}

// similarityOrder lists the sets so that those with many members in common stand
// together: by family, then by anchor, then by a hash that similar sets share.
func similarityOrder(sets []*set, features int) []int {
	anchors, families := findFamilies(sets, features)
	type key struct {
		family, anchor int32
		minHash        uint64
		size, job      int
	}
	keys := make([]key, len(sets))
	for i, s := range sets {
		keys[i] = key{families[anchors[i]], anchors[i], math.MaxUint64, len(s.members), i}
		for _, m := range s.members {
			keys[i].minHash = min(keys[i].minHash, uint64(m+1)*0x9e3779b97f4a7c15)
		}
	}
	slices.SortFunc(keys, func(a, b key) int {
		if a.family != b.family {
			return cmp.Compare(a.family, b.family)
		}
		return cmp.Or(cmp.Compare(a.anchor, b.anchor), cmp.Compare(a.minHash, b.minHash), a.size-b.size, a.job-b.job)
	})
	order := make([]int, len(keys))
	for i, k := range keys {
		order[i] = k.job
	}
	return order
}

// findFamilies gives each non-empty set an anchor, its member that is in the most
// sets. A feature follows the anchor of most of its sets, and features that end at
// the same one are a family. This decides only the order of work, never a result.
func findFamilies(sets []*set, features int) (anchors, families []int32) {
	popularity := make([]int32, features)
	for _, s := range sets {
		for _, m := range s.members {
			popularity[m]++
		}
	}
	anchors, families = make([]int32, len(sets)), kernel.Sequence(features)
	lead := make([]int32, features) // Boyer and Moore's majority vote
	for i, s := range sets {
		anchors[i] = slices.MaxFunc(s.members, func(a, b int32) int { return int(popularity[a] - popularity[b]) })
		for _, m := range s.members {
			switch {
			case m == anchors[i]:
			case lead[m] == 0 || families[m] == anchors[i]:
				families[m] = anchors[i]
				lead[m]++
			default:
				lead[m]--
			}
		}
	}
	// An anchor outranks its followers, so these chains end.
	for f := range families {
		families[f] = forest(families).root(int32(f))
	}
	return anchors, families
}
