package bimodule

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"biview/engine/internal/kernel"
	"biview/engine/internal/vector"
)

const (
	influentialSamples = 3
	// nothingLeft is the squared length below which a unit vector's remainder is rounding error.
	nothingLeft = 1e-9
)

// logPWithoutInfluential is a bimodule's log p-value without the three samples
// that add most to its T, removed one after another. It overwrites its members
// and their correlations r. Below least, the guard is not consulted.
//
// Leaving a sample out is the same as regressing out an indicator of it, which
// also refits the intercept and covariates without that sample.
func (s *search) logPWithoutInfluential(x, y kernel.Vectors, r []float64, least float64) float64 {
	freedom := s.data.DegreesOfFreedom() - influentialSamples
	if freedom < 3 {
		return 0
	}
	basis := slices.Clone(s.data.Removed)
	for range influentialSamples {
		indicator := indicatorOf(mostInfluential(listed(x), listed(y), r, basis), len(s.data.Samples), basis)
		basis = append(basis, indicator)
		if x, y, r = adjustCorrelations(x, y, r, indicator); len(r) == 0 {
			return 0
		}
	}
	return s.logPAbove(least, s.describeSet(x), s.describeSet(y), kernel.SumSquares(r), freedom)
}

// adjustCorrelations regresses a unit vector out of the features and their
// correlations r, in place, and drops features with nothing left.
func adjustCorrelations(x, y kernel.Vectors, r, direction []float64) (keptX, keptY kernel.Vectors, keptR []float64) {
	keptX, rows := adjustFeatures(x, direction)
	keptY, columns := adjustFeatures(y, direction)
	return keptX, keptY, adjustTable(r, len(y), rows, columns)
}

// adjustTable takes correlations in rows of the given width, which it overwrites.
func adjustTable(r []float64, width int, rows, columns []adjustment) []float64 {
	kept := r[:0]
	for _, row := range rows {
		for _, column := range columns {
			kept = append(kept, (r[row.place*width+column.place]-row.share*column.share)*row.stretch*column.stretch)
		}
	}
	return kept
}

// indicatorOf returns the unit vector of what a basis leaves of one sample.
func indicatorOf(sample, samples int, basis [][]float64) []float64 {
	indicator := make([]float64, samples)
	indicator[sample] = 1
	regressOut(indicator, basis)
	return indicator
}

// adjustment says where a feature stood, its share c of what was regressed out, and 1/√(1−c²).
type adjustment struct {
	place          int
	share, stretch float64
}

func adjustFeatures(features kernel.Vectors, direction []float64) (kept kernel.Vectors, made []adjustment) {
	kept, made = features[:0], make([]adjustment, 0, len(features))
	for place, f := range features {
		if c := vector.Dot(f, direction); 1-c*c > nothingLeft {
			stretch := 1 / math.Sqrt(1-c*c)
			vector.AddScaled(f, -c, direction)
			vector.Scale(f, stretch)
			kept, made = append(kept, f), append(made, adjustment{place, c, stretch})
		}
	}
	return kept, made
}

// regressOut leaves of v the unit vector orthogonal to the orthonormal basis.
func regressOut(v []float64, basis [][]float64) {
	for _, u := range basis {
		floats.AddScaled(v, -floats.Dot(u, v), u)
	}
	normalise(v)
}

// normalise scales v to unit length, or clears it if it has none.
func normalise(v []float64) {
	if squared := floats.Dot(v, v); squared > nothingLeft {
		floats.Scale(1/math.Sqrt(squared), v)
	} else {
		clear(v)
	}
}
