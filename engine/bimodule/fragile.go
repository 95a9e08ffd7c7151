package bimodule

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"biview/engine/internal/kernel"
	"biview/engine/internal/scratch"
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
		indicator := make([]float64, len(s.data.Samples))
		indicator[mostInfluential(x, y, r, basis)] = 1
		regressOut(indicator, basis)
		basis = append(basis, indicator)
		if x, y, r = adjustCorrelations(x, y, r, indicator); len(r) == 0 {
			return 0
		}
	}
	return s.logPAbove(least, s.describeSet(x), s.describeSet(y), kernel.SumSquares(r), freedom)
}

// mostInfluential returns the sample without which T is least.
// Without sample i, whose leverage is h, features x and y have correlation
//
//	(r − c·d) / √((1−c²)(1−d²)),   c = xᵢ/√(1−h),  d = yᵢ/√(1−h)
//
// and squaring that turns the sum over pairs into two matrix products.
func mostInfluential(x, y kernel.Vectors, r []float64, basis [][]float64) int {
	n := len(x[0])
	room := slices.Repeat([]float64{1}, n) // 1 − h
	for _, u := range basis {
		for i, v := range u {
			room[i] -= v * v
		}
	}
	scale := make([]float64, n)
	for i, v := range room {
		scale[i] = 1 / math.Sqrt(max(v, nothingLeft))
	}
	if len(x) < len(y) {
		space := scratch.Borrow()
		defer space.Release()
		transposed := space.Take(len(r))
		kernel.Split(r, len(y)).Transpose(transposed)
		x, y, r = y, x, transposed
	}
	least, sample := math.Inf(1), 0
	for i, t := range sumsWithoutEach(x, y, r, scale) {
		if room[i] > nothingLeft && t < least {
			least, sample = t, i
		}
	}
	return sample
}

// sumsWithoutEach returns T without each sample in turn. It goes through x, the
// larger side, a few features at a time, so that what it needs stays in the cache.
func sumsWithoutEach(x, y kernel.Vectors, r, scale []float64) []float64 {
	const chunk = 24
	n, b := len(scale), len(y)
	room := scratch.Borrow()
	defer room.Release()
	weightsY, weightedY := room.Vectors(n, b), room.Transposed(y)
	totalY := make([]float64, n)
	for i, row := range weightedY {
		for j, v := range row {
			d := v * scale[i]
			weightsY[i][j] = influenceWeight(d)
			row[j] = d * weightsY[i][j]
			totalY[i] += d * row[j]
		}
	}
	sums, squaredR := make([]float64, n), room.Take(chunk*b)
	cross, squares := room.Take(chunk*n), room.Take(chunk*n)
	for from := 0; from < len(x); from += chunk {
		some := x[from:min(len(x), from+chunk)]
		rows := r[from*b:][:len(some)*b]
		kernel.Dots(cross, kernel.Split(rows, b), weightedY)
		kernel.Dots(squares, kernel.Split(floats.MulTo(squaredR[:len(rows)], rows, rows), b), weightsY)
		for j, feature := range some {
			cross, squares := cross[j*n:][:n], squares[j*n:][:n]
			for i, v := range feature[:n] {
				c := v * scale[i]
				sums[i] += influenceWeight(c) * (squares[i] + c*(c*totalY[i]-2*cross[i]))
			}
		}
	}
	return sums
}

// influenceWeight is 1/(1−c²). A feature that varies in one sample alone counts for nothing.
func influenceWeight(c float64) float64 {
	if left := 1 - c*c; left > nothingLeft {
		return 1 / left
	}
	return 0
}

// adjustCorrelations regresses a unit vector out of the features and their
// correlations r, in place, and drops features with nothing left.
func adjustCorrelations(x, y kernel.Vectors, r, direction []float64) (keptX, keptY kernel.Vectors, keptR []float64) {
	keptX, rows := adjustFeatures(x, direction)
	keptY, columns := adjustFeatures(y, direction)
	keptR = r[:0]
	for _, row := range rows {
		for _, column := range columns {
			keptR = append(keptR, (r[row.place*len(y)+column.place]-row.share*column.share)*row.stretch*column.stretch)
		}
	}
	return keptX, keptY, keptR
}

// adjustment says where a feature stood, its share c of what was regressed out, and 1/√(1−c²).
type adjustment struct {
	place          int
	share, stretch float64
}

func adjustFeatures(features kernel.Vectors, direction []float64) (kept kernel.Vectors, made []adjustment) {
	for place, f := range features {
		if c := floats.Dot(f, direction); 1-c*c > nothingLeft {
			stretch := 1 / math.Sqrt(1-c*c)
			floats.AddScaled(f, -c, direction)
			floats.Scale(stretch, f)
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
