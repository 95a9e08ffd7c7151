package bimodule

import (
	"math"

	"biview/engine/internal/kernel"
	"biview/engine/internal/stats"
)

// seedFilter saves most of a pass. The one-feature steps of the smaller view meet
// every correlation, and from them the seed filter proves that most features of the
// larger view step to nothing.
//
// If a step rejects k features, each has p ≤ k·c with c = level/tests, so the sum
// of c/p over them is at least 1. Where that sum is below 1, it rejects none.
type seedFilter struct {
	level float64
	// cut is below the square of any correlation that could be rejected.
	cut int32
	// weights bounds c/p from above for each bin of the screen's squares. Squares
	// past its end weigh 1.
	weights []float32
	// evidence is the sum for each feature of the larger view.
	evidence []float32
	// enough is 1, or a shard's part of it, less a margin for float32's rounding
	// in a sum of up to a million terms.
	enough float32
	// seen counts the features of the smaller view observed.
	seen int
}

const filterBinShift = 8

// newSeedFilter takes the thresholds for the steps of the larger view, which has so many features.
func newSeedFilter(r *rejectionThresholds, bounds kernel.Bounds, features, shards int) *seedFilter {
	m := &seedFilter{level: r.level, evidence: make([]float32, features), enough: 0.9 / float32(shards)}
	m.cut = bounds.Possible(r.threshold(&step{terms: 1}, r.tests), 1)
	for weight := 0.0; weight < 1; {
		_, high := bounds.Range(int32(len(m.weights)+1) << filterBinShift)
		weight = 1
		if high < 1 {
			weight = math.Exp(min(0, r.logP(1)-stats.LogCorrelationTail(high, r.freedom)))
		}
		m.weights = append(m.weights, float32(weight))
	}
	return m
}

// observe adds the hits of some one-feature steps. Concurrent calls must have different features.
func (m *seedFilter) observe(hits [][]hit) {
	for _, row := range hits {
		for _, h := range row {
			m.evidence[h.feature] += m.weights[min(int(h.sum>>filterBinShift), len(m.weights)-1)]
		}
	}
}

// rulesOut says that a seed steps to nothing, or is another shard's. It holds once
// all the search's seeds in the smaller view have been observed.
func (m *seedFilter) rulesOut(feature int32) bool { return m.evidence[feature] < m.enough }

// beginSeedFilter returns a complete seed filter that serves this search, or else starts
// to build one if it can. A shard's seed filter is its own.
func (s *search) beginSeedFilter() *seedFilter {
	small, large := s.smallerSide(), s.smallerSide().other()
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.shard.count == 1 && s.seedFilter != nil && s.seedFilter.level >= s.thresholds[large].level {
		return s.seedFilter
	}
	if s.filtersSeeds {
		s.pendingFilter = newSeedFilter(s.screenThresholds[large], kernel.NewBounds(s.quantised[small], s.quantised[large], 1), s.features(large), s.shard.count)
	}
	return nil
}

// endSeedFilter returns the seed filter to use for the larger view's seeds, if there is one.
func (s *search) endSeedFilter(known *seedFilter) *seedFilter {
	built := s.pendingFilter
	s.pendingFilter = nil
	if built == nil || built.seen < len(s.seeds[s.smallerSide()]) {
		return known
	}
	if s.shard.count == 1 {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.seedFilter = built
	}
	return built
}
