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
	// bounds hold for every screen that was observed.
	bounds kernel.Bounds
	// partners is nil in a shard, which sees only some, and once they outgrow their room.
	partners *partnerLists
}

const filterBinShift = 8

// newSeedFilter takes the thresholds for the steps of the larger view, which has so many features.
func newSeedFilter(r *rejectionThresholds, bounds kernel.Bounds, features, shards int) *seedFilter {
	m := &seedFilter{level: r.level, bounds: bounds, evidence: make([]float32, features), enough: 0.9 / float32(shards)}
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

// keepPartners makes the filter keep the strong hits, in so many bytes.
func (m *seedFilter) keepPartners(r *rejectionThresholds, bytes int64) {
	// Hardly any feature has so many hits by chance.
	mostHits := min(r.tests, 256+int(8*r.level*float64(r.tests)))
	m.partners = &partnerLists{
		mostHits: int32(mostHits), cut: m.bounds.Possible(r.threshold(&step{terms: 1}, mostHits), 1),
		counts: make([]int32, len(m.evidence)), room: min(bytes/partnerBytes, math.MaxInt32),
	}
}

// observe adds the hits of some one-feature steps, and appends those to keep, with their rows
// for features. Concurrent calls must have different columns.
func (m *seedFilter) observe(kept []partner, hits []kernel.Hit) []partner {
	for _, h := range hits {
		m.evidence[h.Column] += m.weights[min(int(h.Square>>filterBinShift), len(m.weights)-1)]
	}
	if l := m.partners; l != nil {
		for _, h := range hits {
			if l.counts[h.Column]++; h.Square > l.cut && l.counts[h.Column] <= l.mostHits {
				kept = append(kept, partner{h.Column, hit{h.Row, h.Square}})
			}
		}
	}
	return kept
}

// endBatch follows a pass that the filter observed.
func (m *seedFilter) endBatch(stripes []stripe, rows []int32) {
	m.seen += len(rows)
	if m.partners != nil && !m.partners.keep(stripes, rows) {
		m.partners = nil
	}
}

// stepOf returns the step of a feature of the larger view, if a complete filter has it. m may be nil.
func (m *seedFilter) stepOf(feature int32) *step {
	if m == nil {
		return nil
	}
	hits, enough := m.partners.of(feature)
	if !enough {
		return nil
	}
	return &step{level: m.level, terms: 1, bounds: m.bounds, hits: hits}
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
	if s.filtersSeeds && s.sparse == nil {
		s.pendingFilter = newSeedFilter(s.screenThresholds[large], s.screens[small].Bounds(1), s.features(large), s.shard.count)
		if s.shard.count == 1 {
			s.pendingFilter.keepPartners(s.screenThresholds[large], s.partnerBytes)
		}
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
	if built.partners != nil {
		built.partners.sort()
	}
	if s.shard.count == 1 {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.seedFilter = built
	}
	return built
}
