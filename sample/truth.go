package sample

import (
	"slices"

	"biview/engine"
)

// Study is two simulated views of the same samples. Both tables have one
// feature to a row, and the truth counts features by those rows.
type Study struct {
	X, Y *engine.Table
	// Samples describes the samples, and Sets groups the features of Y. Only
	// [Builtin] has them.
	Samples *engine.Annotations
	Sets    []engine.FeatureSet
	// Targets are the planted bimodules. Only those of [Joined] may share features.
	Targets []Target
	// Bridges are the edges that tie targets together through a feature of Y
	// that belongs to neither, weighted by their population correlation.
	Bridges []engine.Edge
}

// Target is a planted bimodule.
type Target struct {
	// X and Y are ascending feature indices.
	X, Y []int32
	// Strength is the root mean square population correlation between X and Y.
	Strength float64
}

// Recall is the share of the target's pairs that lie in the detected bimodule
// of ascending indices x and y (Dewaskar et al. 2023, appendix B.2.1).
func (t Target) Recall(x, y []int32) float64 {
	return t.sharedPairs(x, y) / pairCount(t.X, t.Y)
}

// Jaccard is the number of pairs in both the target and the detected bimodule
// of ascending indices x and y, over the number in either.
func (t Target) Jaccard(x, y []int32) float64 {
	shared := t.sharedPairs(x, y)
	return shared / (pairCount(t.X, t.Y) + pairCount(x, y) - shared)
}

// EdgeError is the share of a detected bimodule's essential edges that neither
// lie within a target nor are bridges. With no edges it is 0.
func (s *Study) EdgeError(essential []engine.Edge) float64 {
	bridges := make(map[[2]int32]bool, len(s.Bridges))
	for _, e := range s.Bridges {
		bridges[[2]int32{e.X, e.Y}] = true
	}
	targetsOfY := make(map[int32][]Target)
	for _, t := range s.Targets {
		for _, y := range t.Y {
			targetsOfY[y] = append(targetsOfY[y], t)
		}
	}
	wrong := 0
	for _, e := range essential {
		planted := slices.ContainsFunc(targetsOfY[e.Y], func(t Target) bool {
			_, found := slices.BinarySearch(t.X, e.X)
			return found
		})
		if !planted && !bridges[[2]int32{e.X, e.Y}] {
			wrong++
		}
	}
	return float64(wrong) / float64(max(1, len(essential)))
}

func (t Target) sharedPairs(x, y []int32) float64 {
	return float64(sharedMembers(t.X, x)) * float64(sharedMembers(t.Y, y))
}

func pairCount(x, y []int32) float64 { return float64(len(x)) * float64(len(y)) }

// sharedMembers counts what two ascending lists have in common.
func sharedMembers(a, b []int32) int {
	shared := 0
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0] < b[0]:
			a = a[1:]
		case a[0] > b[0]:
			b = b[1:]
		default:
			a, b, shared = a[1:], b[1:], shared+1
		}
	}
	return shared
}
