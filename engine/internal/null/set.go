package null

import (
	"math"

	"biview/engine/internal/kernel"
)

// Set is all that the moments of T over permutations need to know of some centred
// features of unit length.
type Set struct {
	Traces
	kurtosis float64
	// least and most bound the invariants. They are equal if the set is complete.
	least, most invariants
}

// invariants are the sums of third degree in a set's matrix M of products between
// samples that no reordering changes. With d the diagonal of M, they are
//
//	Σ dᵢ³     Σ Mᵢⱼ³     Σ dᵢ·Mᵢⱼ·dⱼ     Σ dᵢ·Mᵢⱼ²     tr M³
//
// M first loses the multiple of the centring matrix that makes its trace 0. That
// takes the mean out of T, so that central moments need no subtraction.
type invariants [5]float64

func (p *Permutations) invariants(traces Traces, sums kernel.SampleSums) invariants {
	n := p.n
	c := traces.Size / (n - 1)
	e := c / n
	_, cube := traces.central(n - 1)
	return invariants{
		sums.D3,
		sums.Cubes + 3*e*traces.Square + n*n*e*e*e - 3*c*sums.D2 - n*c*c*c,
		sums.Products - c*sums.D2,
		sums.Squares - 2*c*sums.D2,
		cube,
	}
}

// Set describes features by their traces and sums. What incomplete sums lack is
// bounded, which is enough to clear nearly normal data.
func (p *Permutations) Set(traces Traces, sums kernel.SampleSums) Set {
	if sums.Complete {
		exact := p.invariants(traces, sums)
		return Set{traces, p.kurtosis(traces, sums.D2), exact, exact}
	}
	// M is positive semidefinite with no eigenvalue above largest, so Σⱼ Mᵢⱼ² ≤ largest·Mᵢᵢ.
	largest, mean := math.Cbrt(traces.Cube), traces.Size/p.n
	squares := min(sums.Widest*traces.Square, largest*math.Sqrt(sums.D2*(sums.D2+mean*traces.Size)))
	// Uncorrelated features would give Σ dᵢ², and Cauchy–Schwarz bounds what their correlations add.
	correlated := math.Sqrt(max(0, traces.Square-lengthSlack*traces.Size) * largest * max(0, sums.D3+mean*sums.D2))
	least, most := sums, sums
	least.Products, most.Products = 0, largest*sums.D2
	least.Squares, most.Squares = max(-squares, sums.D2-correlated), min(squares, sums.D2+correlated)
	return p.setBetween(traces, least, most)
}

// lengthSlack allows for features whose squared length is a little under 1.
const lengthSlack = 1 - 1e-3

// SetLackingCubes is [Permutations.Set] for sums that are complete but for Cubes.
func (p *Permutations) SetLackingCubes(traces Traces, sums kernel.SampleSums) Set {
	return p.setBetween(traces, sums, sums)
}

// setBetween bounds the cubes too: Σ Mᵢⱼ³ ≥ 0 as M is positive semidefinite, and Mᵢⱼ ≤ (Mᵢᵢ + Mⱼⱼ)/2.
func (p *Permutations) setBetween(traces Traces, least, most kernel.SampleSums) Set {
	mean := traces.Size / p.n
	least.Cubes, most.Cubes = 0, min(math.Cbrt(traces.Cube)*(most.D2+mean*traces.Size), mean*traces.Square+most.Squares)
	s := Set{traces, p.kurtosis(traces, most.D2), p.invariants(traces, least), p.invariants(traces, most)}
	u2, _ := traces.central(p.n - 1)
	s.least[3], s.most[3] = max(s.least[3], -most.Widest*u2), min(s.most[3], most.Widest*u2)
	return s
}
