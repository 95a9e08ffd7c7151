package bimodule

import (
	"math"

	"biview/engine/internal/kernel"
	"biview/engine/internal/null"
)

// leastBoundedSamples is the fewest at which the bound on the guard is close enough to be worth trying.
const leastBoundedSamples = 500

// extremes say how much of a set any few samples can hold.
type extremes struct {
	// byFeature has the sum of each feature's largest squares, one for each influential sample.
	byFeature []float64
	// bySample has each sample's sum of squares over the set.
	bySample []float64
}

func extremesOf(features kernel.Vectors) extremes {
	e := extremes{make([]float64, len(features)), make([]float64, len(features[0]))}
	for k, feature := range features {
		var top largest
		for i, v := range feature[:len(e.bySample)] {
			square := v * v
			e.bySample[i] += square
			top.offer(square)
		}
		e.byFeature[k] = top.sum()
	}
	return e
}

// largest keeps the greatest of some numbers that are not negative, in ascending order.
type largest [influentialSamples]float64

func (l *largest) offer(v float64) {
	if v > l[0] {
		l[0], l[1], l[2] = min(v, l[1]), min(max(v, l[1]), l[2]), max(v, l[2])
	}
}

func (l *largest) sum() float64 { return l[0] + l[1] + l[2] }

func sumOfLargest(values []float64) float64 {
	var top largest
	for _, v := range values {
		top.offer(v)
	}
	return top.sum()
}

// isSurelyRobust reports whether a bimodule's log p-value stays below logP whichever three samples are left out.
//
// Leaving them out takes from each feature a vector c of three shares, and stretches the rest.
// So √T falls by at most ‖C‖·‖D‖, where C and D stack the shares of the two sides.
func (s *search) isSurelyRobust(sides [2]null.Outline, extreme [2]extremes, t, logP float64) bool {
	n, freedom := len(s.data.Samples), s.data.DegreesOfFreedom()-influentialSamples
	leverage := leverages(s.data.Removed, n)
	if freedom < 3 || sumOfLargest(leverage) > 0.9 || sides[sideX].High.Size*sides[sideY].High.Size == 1 {
		return false
	}
	x, lostX := extreme[sideX].withoutAny(sides[sideX], leverage)
	y, lostY := extreme[sideY].withoutAny(sides[sideY], leverage)
	root := max(0, math.Sqrt(t)-math.Sqrt(lostX*lostY))
	if s.permutations == nil {
		return null.NormalTailBound(x, y, root*root, freedom) < logP
	}
	return null.NewPermutations(n, freedom).TailBound(x, y, root*root) < logP
}

// withoutAny outlines what is left of a set without any three samples, and bounds ‖C‖².
func (e extremes) withoutAny(o null.Outline, leverage []float64) (left null.Outline, lost float64) {
	h := sumOfLargest(leverage)
	held := sumOfLargest(e.bySample)
	lost = held / (1 - h)
	// A feature that may lose half of its variance could become any unit vector, or none.
	stretch, loose := 1.0, 0.0
	for _, peak := range e.byFeature {
		if share := peak / (1 - h); share > 0.5 {
			loose++
		} else {
			stretch = max(stretch, 1/(1-share))
		}
	}
	// Refitting the covariates moves a little of the three samples into each of the others.
	most := make([]float64, len(leverage))
	for i, own := range e.bySample {
		root := math.Sqrt(own) + math.Sqrt(leverage[i]*h*held)/(1-h)
		most[i] = stretch * root * root
	}
	low, high, cube := max(0, math.Sqrt(o.Low.Square)-lost), stretch*math.Sqrt(o.High.Square)+loose, stretch*math.Cbrt(o.High.Cube)+loose
	return null.Outline{
		Low:      null.Traces{Size: o.Low.Size - loose, Square: max(low*low, o.Low.Size-loose)},
		High:     null.Traces{Size: o.High.Size, Square: high * high, Cube: cube * cube * cube},
		Largest:  stretch*o.Largest + loose,
		Diagonal: null.DiagonalUnder(most).Plus(loose),
	}, lost
}
