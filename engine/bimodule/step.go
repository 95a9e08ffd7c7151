package bimodule

import (
	"slices"

	"biview/engine/internal/kernel"
	"biview/engine/internal/null"
)

// step is what the screen learnt of one set: the features of the other view that
// a test might reject. It serves every level up to its own, and every floor.
type step struct {
	level  float64
	terms  int
	traces null.Traces
	null   null.ChiSquare
	// least is the threshold at its level if every feature were rejected.
	least float64
	// sums describe the set to the guard. They may be incomplete.
	sums   kernel.SampleSums
	bounds kernel.Bounds
	// hits ascend by feature.
	hits []hit
	// doubts is about how many of them the screen cannot settle.
	doubts int
	// strongest are the hits that may have the largest r², for a single feature of the smaller view.
	strongest []hit
}

// hit is a feature with the screen's sum of its squared correlations with a set.
type hit struct{ feature, sum int32 }

// trim drops from hits, in place, features that cannot be rejected. Each
// drop raises the threshold for the rest. It returns the threshold that it ends on.
func (s *step) trim(r *rejectionThresholds, hits []hit) (kept []hit, threshold float64) {
	for before := 0; len(hits) > 0 && len(hits) != before; {
		before = len(hits)
		threshold = r.threshold(s, len(hits))
		cut, n := s.bounds.Possible(threshold, s.terms), 0
		for _, h := range hits {
			hits[n] = h
			if h.sum > cut {
				n++
			}
		}
		hits = hits[:n]
	}
	return hits, threshold
}

// take keeps those of hits, which it changes, that could be rejected.
func (s *step) take(r *rejectionThresholds, hits []hit) {
	kept, threshold := s.trim(r, hits)
	if len(kept) == 0 {
		return
	}
	s.hits = slices.Clone(kept)
	certain := s.bounds.Certain(threshold, s.terms)
	for _, h := range kept {
		if h.sum <= certain {
			s.doubts++
		}
	}
}

// decide returns the features that are rejected, and those of them whose T
// reaches floor. It asks exact for T wherever the screen leaves a doubt.
func (s *step) decide(r *rejectionThresholds, floor float64, exact func(features []int32) []float64, guard *stepGuard) (rejected, strong []int32) {
	if len(s.hits) == 0 {
		return nil, nil
	}
	check := exactCheck{step: s, exact: exact}
	hits := check.stepUp(r, slices.Clone(s.hits))
	if guard != nil && len(hits) > 0 {
		hits = guard.stepUp(&check, r, hits)
	}
	if rejected = featuresOf(hits); floor == 0 {
		return rejected, rejected
	}
	return rejected, featuresOf(check.keep(hits, floor))
}

func featuresOf(hits []hit) []int32 {
	members := make([]int32, len(hits))
	for i, h := range hits {
		members[i] = h.feature
	}
	return members
}

// exactCheck settles close calls in float64, each feature at most once.
type exactCheck struct {
	step    *step
	exact   func(features []int32) []float64
	settled map[int32]float64
}

// stepUp drops from hits, in place, all but the features that normal theory rejects.
func (r *exactCheck) stepUp(thresholds *rejectionThresholds, hits []hit) []hit {
	for before := 0; len(hits) != before; {
		var threshold float64
		hits, threshold = r.step.trim(thresholds, hits)
		before = len(hits)
		hits = r.keep(hits, threshold)
	}
	return hits
}

// keep drops from hits, in place, the features whose T is below t.
func (r *exactCheck) keep(hits []hit, t float64) []hit {
	possible, certain := r.step.bounds.Possible(t, r.step.terms), r.step.bounds.Certain(t, r.step.terms)
	var doubtful []int32
	for _, h := range hits {
		if h.sum > possible && h.sum <= certain {
			if _, known := r.settled[h.feature]; !known {
				doubtful = append(doubtful, h.feature)
			}
		}
	}
	if len(doubtful) > 0 {
		if r.settled == nil {
			r.settled = make(map[int32]float64, len(doubtful))
		}
		for i, value := range r.exact(doubtful) {
			r.settled[doubtful[i]] = value
		}
	}
	return slices.DeleteFunc(hits, func(h hit) bool {
		return h.sum <= certain && (h.sum <= possible || r.settled[h.feature] < t)
	})
}
