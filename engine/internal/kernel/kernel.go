// Package kernel has the inner loops of correlation: screens in 8 and 16 bits that bound
// many squared correlations quickly, and float64 dot products that settle them.
//
// Each routine has a plain Go twin and assembly chosen at run time. All versions
// do the same arithmetic in the same order, so they agree to the last bit.
package kernel

import (
	"fmt"
	"os"
	"slices"
)

// routines is one implementation of the inner loops.
type routines struct {
	name string
	// squares sets dst[i][j] to round((factor · leftᵢ·rightⱼ)²) for one group of
	// rows and one tile of columns, both pairs long. See [Quantised] for the layout.
	squares func(dst *[groupRows]Row, left, right *int16, pairs int, factor float32)
	// byteSquares, if the CPU has it, is squares for a [Coarse] view: the products are
	// (leftᵢ·rightⱼ − meanᵢ·totalⱼ)·factorᵢ·scaleⱼ. It also marks the squares above cut, and asks
	// the cache for 32·quads bytes from ahead past right, which need not exist.
	byteSquares func(dst *group, left *uint8, right *int8, quads, ahead int, rows *rowTerms, columns *columnTerms, cut int32)
	// accumulate is [Accumulate].
	accumulate func(sum, from *Row, rows []Row, plus, minus []int32, cut int32) uint64
	// dots sets dst[i][j] to aᵢ·bⱼ over the first 4·quads elements, as four
	// interleaved fused sums s₀…s₃ joined as (s₀+s₁)+(s₂+s₃).
	dots func(dst *[dotRows][dotColumns]float64, a *[dotRows][]float64, b *[dotColumns][]float64, quads int)
	// wideDots, if the CPU has it, is dots for four times as many, to rows of dst that are stride
	// apart. It takes n ≥ 4 elements, and adds those past the last four one by one, fused.
	wideDots func(dst *float64, stride int, a *[wideRows][]float64, b *[wideColumns][]float64, n int)
	// powers takes the sums of m, whose length is a multiple of 4, with the weights
	// w. They are interleaved and joined as in dots.
	powers func(m, w []float64) powerSums
	// addFour adds to row, whose length is a positive multiple of 4, one after another the
	// four vectors that lie stride apart in from, each times its factor and fused.
	addFour func(row, from []float64, stride int, factors *[4]float64)
	// exceeding, if the CPU has it, is [Exceeding] for at least one row.
	exceeding func(masks *uint64, rows *Row, count int, cut int32)
}

var (
	// available is ordered fastest first.
	available = append(assemblyRoutines(), goRoutines)
	active    = initialRoutines()
)

// initialRoutines obeys BIVIEW_KERNEL if this CPU has the kernel that it names.
func initialRoutines() routines {
	return available[max(0, slices.Index(Names(), os.Getenv("BIVIEW_KERNEL")))]
}

// Names lists the kernels that this CPU can run, the fastest first.
func Names() []string {
	names := make([]string, len(available))
	for i, r := range available {
		names[i] = r.name
	}
	return names
}

// Use switches to one of [Names] and returns a function that switches back. It
// is for tests, and must not be called while anything computes.
func Use(name string) (restore func()) {
	i := slices.Index(Names(), name)
	if i < 0 {
		panic(fmt.Sprintf("kernel: %q is not one of %q", name, Names()))
	}
	previous := active
	active = available[i]
	return func() { active = previous }
}
