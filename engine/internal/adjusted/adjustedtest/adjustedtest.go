// Package adjustedtest makes compact views for tests.
package adjustedtest

import (
	"slices"

	"biview/engine/internal/adjusted"
	"biview/engine/internal/kernel"
	"biview/internal/base/packed"
)

// Coded standardises features of whole numbers from 0 to 254. It panics if nothing is left of one.
func Coded(raw, basis [][]float64) *adjusted.View {
	most := int(slices.Max(slices.Concat(raw...)))
	matrix, codes := packed.NewCodes(len(raw), len(raw[0]), most <= packed.MostNarrow), make([]uint8, len(raw[0]))
	for row, values := range raw {
		for s, value := range values {
			codes[s] = uint8(value)
		}
		matrix.SetRow(row, codes)
	}
	return standardised(&adjusted.Coded{Matrix: matrix, Most: most, Fill: make([]float64, len(raw))}, len(raw), basis)
}

// Sparse is like [Coded], for any features that are mostly zero.
func Sparse(raw, basis [][]float64) *adjusted.View {
	matrix := &packed.Sparse{Width: len(raw[0])}
	for _, values := range raw {
		matrix.AppendRow(values)
	}
	return standardised(&adjusted.Sparse{Matrix: matrix, Background: make([]float64, len(raw))}, len(raw), basis)
}

func standardised(raw adjusted.Raw, features int, basis [][]float64) *adjusted.View {
	b, space := adjusted.NewBuilder(raw, nil), make([]float64, len(basis[0]))
	b.NextRound(basis)
	for row := range features {
		if b.Standardise(row, space) != adjusted.Kept {
			panic("adjustedtest: nothing is left of a feature")
		}
	}
	return b.View(kernel.Sequence(features))
}

// Values expands a whole view.
func Values(v *adjusted.View) []float64 {
	return slices.Concat(v.Vectors(kernel.Sequence(v.Features()))...)
}
