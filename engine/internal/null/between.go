package null

import (
	"math"
	"sync"

	"biview/engine/internal/kernel"
)

var sampleMatrices = sync.Pool{New: func() any { return new(kernel.SampleMatrix) }}

// Description is some features with what their Gram matrix tells of them.
type Description struct {
	Traces
	features kernel.Vectors
	sums     kernel.SampleSums
}

// Describe takes centred features of unit length.
func Describe(features kernel.Vectors, gram *kernel.Gram) Description {
	square, cube := gram.Traces(features)
	return Description{Traces{float64(len(features)), square, cube}, features, gram.SampleSums()}
}

// Outline has the set's traces, and leaves its diagonal to the caller.
func (t Traces) Outline() Outline { return Outline{Low: t, High: t, Largest: math.Cbrt(t.Cube)} }

func (p *Permutations) completeSet(d Description) Set {
	if !d.sums.Complete {
		m := sampleMatrices.Get().(*kernel.SampleMatrix)
		defer sampleMatrices.Put(m)
		d.sums = m.Sums(d.features)
	}
	return p.Set(d.Traces, d.sums)
}

func guardBetween(a, b Description, freedom int) Guard {
	p := NewPermutations(len(a.features[0]), freedom)
	if a.Size == 1 && b.Size == 1 {
		partners, partner := p.PairPartners(a.features[0]), p.Feature(b.features[0])
		return partners.Guard(&partner)
	}
	return p.Between(p.completeSet(a), p.completeSet(b))
}

// GuardedAbove is the larger of least and the guard's log P(T ≥ t) for two sets.
func GuardedAbove(least float64, a, b Description, t float64, freedom int) float64 {
	if a.Size > 1 || b.Size > 1 {
		p := NewPermutations(len(a.features[0]), freedom)
		if p.Between(p.Set(a.Traces, a.sums), p.Set(b.Traces, b.sums)).LogTailBound(t) <= least {
			return least
		}
	}
	return guardBetween(a, b, freedom).LogTailAbove(least, t)
}

// GuardBetween returns the guard for two sets of centred features of unit length.
func GuardBetween(x, y kernel.Vectors, freedom int) Guard {
	var gram kernel.Gram
	return guardBetween(Describe(x, &gram), Describe(y, &gram), freedom)
}

// LogPBetween is log P(T ≥ t) for two such sets, by the longer tail of [Bounded] and the guard.
func LogPBetween(x, y kernel.Vectors, t float64, freedom int) float64 {
	var gram kernel.Gram
	a, b := Describe(x, &gram), Describe(y, &gram)
	return GuardedAbove(Bounded(a.Traces, b.Traces, freedom).LogTail(t), a, b, t, freedom)
}
