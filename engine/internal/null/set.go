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
	s := Set{Traces: traces, kurtosis: p.kurtosis(traces, sums.D2)}
	if sums.Complete {
		s.least = p.invariants(traces, sums)
		s.most = s.least
		return s
	}
	// M is positive semidefinite with no eigenvalue above largest. So Σ Mᵢⱼ³ ≥ 0,
	// Mᵢⱼ ≤ (Mᵢᵢ + Mⱼⱼ)/2, and Σⱼ Mᵢⱼ² ≤ largest·Mᵢᵢ.
	largest, mean := math.Cbrt(traces.Cube), traces.Size/p.n
	u2, _ := traces.central(p.n - 1)
	diagonal := sums.D2 + mean*traces.Size
	squares := min(sums.Widest*traces.Square, largest*math.Sqrt(sums.D2*diagonal))
	least, most := sums, sums
	least.Cubes, most.Cubes = 0, min(largest*diagonal, mean*traces.Square+squares)
	least.Products, most.Products = 0, largest*sums.D2
	least.Squares, most.Squares = -squares, squares
	s.least, s.most = p.invariants(traces, least), p.invariants(traces, most)
	s.least[3], s.most[3] = max(s.least[3], -sums.Widest*u2), min(s.most[3], sums.Widest*u2)
	return s
}
