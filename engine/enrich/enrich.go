// Package enrich asks which known sets of features are over-represented in a
// finding: a side of a bimodule, a co-community or a class of a blockmodel.
//
// The test is Fisher's exact test, one-sided. Its background is the features
// that were measured, not all that the sets name, since only those could have
// been found.
package enrich

import (
	"cmp"
	"math"
	"slices"

	"biview/engine"
	"biview/engine/internal/bounds"
	"biview/engine/internal/stats"
)

// Library is feature sets cut down to the measured features of one view. It is
// safe for concurrent use.
type Library struct {
	// Names counts the distinct names in the sets, and Matched those of them
	// that were measured. Few matches usually mean two kinds of identifier.
	Names, Matched int
	// Sets counts the sets with a measured member, which are the ones tested.
	Sets int

	sets   []measuredSet
	setsOf [][]int32
}

type measuredSet struct {
	name, description string
	size              int
}

// Hit is the overlap of a finding with one set.
type Hit struct {
	Set, Description string
	// Members are the features in both, as ascending indices.
	Members []int32
	// Size counts the set's measured features.
	Size int
	// Fold is the overlap over the one expected by chance.
	Fold float64
	// Log10P is Fisher's p-value, and Log10Q its Benjamini–Hochberg adjustment
	// for all of the library's sets.
	Log10P, Log10Q float64
}

// New matches the members of sets with the names of the measured features, exactly.
func New(measured []string, sets []engine.FeatureSet) *Library {
	featuresNamed := make(map[string][]int32, len(measured))
	for i, name := range measured {
		featuresNamed[name] = append(featuresNamed[name], int32(i))
	}
	l := &Library{setsOf: make([][]int32, len(measured))}
	lastSetOf := make(map[string]int)
	for s, set := range sets {
		size := 0
		for _, name := range set.Members {
			last, seen := lastSetOf[name]
			if seen && last == s {
				continue
			}
			lastSetOf[name] = s
			features := featuresNamed[name]
			if !seen && len(features) > 0 {
				l.Matched++
			}
			for _, i := range features {
				l.setsOf[i] = append(l.setsOf[i], int32(len(l.sets)))
			}
			size += len(features)
		}
		if size > 0 {
			l.sets = append(l.sets, measuredSet{set.Name, set.Description, size})
		}
	}
	l.Names, l.Sets = len(lastSetOf), len(l.sets)
	return l
}

// SetsOfField makes one set for each value of an annotation column, named by
// the value and described by the column. ids name the features in the order of
// the field's values. Features with no value are in no set.
func SetsOfField(ids []string, field engine.Field) []engine.FeatureSet {
	var sets []engine.FeatureSet
	place := make(map[string]int)
	for i, value := range field.Values[:min(len(ids), len(field.Values))] {
		if value == "" {
			continue
		}
		s, seen := place[value]
		if !seen {
			s, place[value] = len(sets), len(sets)
			sets = append(sets, engine.FeatureSet{Name: value, Description: field.Name})
		}
		sets[s].Members = append(sets[s].Members, ids[i])
	}
	return sets
}

// Test returns a hit for every set that shares a feature with the finding, the
// most significant first. The finding is indices into the measured features;
// any other index makes the result nil.
func (l *Library) Test(finding []int32) []Hit {
	if bounds.Check(finding, len(l.setsOf), "features") != nil {
		return nil
	}
	finding = slices.Compact(slices.Sorted(slices.Values(finding)))
	overlaps := make([][]int32, len(l.sets))
	for _, i := range finding {
		for _, s := range l.setsOf[i] {
			overlaps[s] = append(overlaps[s], i)
		}
	}
	measured := len(l.setsOf)
	var hits []Hit
	var logP []float64
	for s, overlap := range overlaps {
		if len(overlap) == 0 {
			continue
		}
		set := l.sets[s]
		logP = append(logP, stats.LogHypergeometricTail(len(overlap), measured, set.size, len(finding)))
		hits = append(hits, Hit{
			Set: set.name, Description: set.description, Members: overlap, Size: set.size,
			Fold: float64(len(overlap)) * float64(measured) / (float64(set.size) * float64(len(finding))),
		})
	}
	// The sets left out have p = 1, so they only count among the tests.
	for i, logQ := range stats.AdjustLogP(logP, float64(len(l.sets))) {
		hits[i].Log10P, hits[i].Log10Q = logP[i]/math.Ln10, logQ/math.Ln10
	}
	slices.SortStableFunc(hits, func(a, b Hit) int { return cmp.Compare(a.Log10P, b.Log10P) })
	return hits
}

// Significant returns the leading hits of a [Library.Test] whose q-value is at most fdr.
func Significant(hits []Hit, fdr float64) []Hit {
	n := 0
	for n < len(hits) && hits[n].Log10Q <= math.Log10(fdr) {
		n++
	}
	return hits[:n]
}
