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
	sums    kernel.SampleSums
	samples int
	// lone is the feature, and is used only if there is just one.
	lone []float64
	// complete returns the sums again, complete if they can be had.
	complete func() kernel.SampleSums
}

// DescribeSeveral takes what is known of a set of several features. If complete cannot
// complete the sums, the guard's p-values err on the large side.
func DescribeSeveral(traces Traces, sums kernel.SampleSums, samples int, complete func() kernel.SampleSums) Description {
	return Description{Traces: traces, sums: sums, samples: samples, complete: complete}
}

// Describe takes centred features of unit length.
func Describe(features kernel.Vectors, gram *kernel.Gram) Description {
	square, cube := gram.Traces(features)
	complete := func() kernel.SampleSums { return CompleteSums(features) }
	return Description{Traces{float64(len(features)), square, cube}, gram.SampleSums(), len(features[0]), features[0], complete}
}

// CompleteSums returns those of some features.
func CompleteSums(features kernel.Vectors) kernel.SampleSums {
	m := sampleMatrices.Get().(*kernel.SampleMatrix)
	defer sampleMatrices.Put(m)
	return m.Sums(features)
}

// DiagonalSums takes the mean out of the diagonal of M, in place, and returns the sums that it gives.
func DiagonalSums(diagonal []float64) (sums kernel.SampleSums) {
	mean := 0.0
	for _, d := range diagonal {
		mean += d
	}
	mean /= float64(len(diagonal))
	for i, d := range diagonal {
		d -= mean
		diagonal[i] = d
		square := float64(d * d)
		if sums.D2, sums.D3 = sums.D2+square, sums.D3+float64(square*d); math.Abs(d) > sums.Widest {
			sums.Widest = math.Abs(d)
		}
	}
	return sums
}

// Outline has the set's traces, and leaves its diagonal to the caller.
func (t Traces) Outline() Outline { return Outline{Low: t, High: t, Largest: math.Cbrt(t.Cube)} }

func (p *Permutations) completeSet(d Description) Set {
	if !d.sums.Complete {
		d.sums = d.complete()
	}
	return p.Set(d.Traces, d.sums)
}

func guardBetween(a, b Description, freedom int) Guard {
	p := NewPermutations(a.samples, freedom)
	if a.Size == 1 && b.Size == 1 {
		partners, partner := p.PairPartners(a.lone), p.Feature(b.lone)
		return partners.Guard(&partner)
	}
	return p.Between(p.completeSet(a), p.completeSet(b))
}

// GuardedAbove is the larger of least and the guard's log P(T ≥ t) for two sets.
func GuardedAbove(least float64, a, b Description, t float64, freedom int) float64 {
	if a.Size > 1 || b.Size > 1 {
		p := NewPermutations(a.samples, freedom)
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
