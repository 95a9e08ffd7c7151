package dependence

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"biview/engine/internal/kernel"
)

// gls is generalised least squares on an orthonormal basis C, under one filter W.
// It keeps only matrices of C's rank, so that a fine grid costs little memory.
type gls struct {
	basis kernel.Vectors
	// whitener is L⁻¹, where LLᵀ = CᵀV⁻¹C. It is nil if that cannot be factorised.
	whitener *mat.Dense
	// penalty is log det V + log det CᵀV⁻¹C.
	penalty float64

	rotation           sync.Once
	plain, transformed mat.Dense
}

func newGLS(basis kernel.Vectors, w filter) *gls {
	k, g := len(basis), &gls{basis: basis, penalty: math.Inf(1)}
	var factor mat.Cholesky
	if filtered := filterAll(basis, w); factor.Factorize(mat.NewSymDense(k, products(filtered, filtered))) {
		var lower, inverse mat.TriDense
		factor.LTo(&lower)
		if inverse.InverseTri(&lower) == nil {
			g.whitener, g.penalty = mat.DenseCopyOf(&inverse), w.logDet()+factor.LogDet()
		}
	}
	return g
}

func filterAll(vectors kernel.Vectors, w filter) kernel.Vectors {
	filtered := kernel.Split(slices.Concat(vectors...), len(vectors[0]))
	for _, vector := range filtered {
		w.apply(vector)
	}
	return filtered
}

func products(a, b kernel.Vectors) []float64 {
	dots := make([]float64, len(a)*len(b))
	kernel.Dots(dots, a, b)
	return dots
}

// explained sets work to V⁻¹y, and returns |Wy|² and the coordinates of Wy in an orthonormal basis of WC.
func (g *gls) explained(w filter, y, work []float64) (total float64, coordinates []float64) {
	copy(work, y)
	w.apply(work)
	total = floats.Dot(work, work)
	w.applyTransposed(work)
	coordinates = g.along(work)
	for i := len(coordinates) - 1; i >= 0; i-- {
		coordinates[i] = floats.Dot(g.whitener.RawRowView(i)[:i+1], coordinates[:i+1])
	}
	return total, coordinates
}

// along is Cᵀv.
func (g *gls) along(v []float64) []float64 {
	dots := make([]float64, len(g.basis))
	for i, direction := range g.basis {
		dots[i] = floats.Dot(direction, v)
	}
	return dots
}

// deviance is −2 times y's restricted log-likelihood, up to a constant, with the scale of V at its best.
func (g *gls) deviance(w filter, y, work []float64, freedom int) float64 {
	if g.whitener == nil {
		return g.penalty
	}
	total, coordinates := g.explained(w, y, work)
	left := max(total-floats.Dot(coordinates, coordinates), 1e-300)
	return float64(float64(freedom)*math.Log(left)) + g.penalty
}

// whiten replaces y by its whitened residual e. That is orthogonal to WC, which
// differs from feature to feature, so it is then turned by the least rotation
// that takes WC to C. With U an orthonormal basis of WC for which CᵀU is symmetric,
//
//	e ← e − (U + C)(I + CᵀU)⁻¹Cᵀe
//
// All features then lie in one space and are white in it, with no degree of freedom lost.
func (g *gls) whiten(w filter, y, work []float64) {
	g.rotation.Do(func() { g.prepareRotation(w) })
	_, coordinates := g.explained(w, y, work)
	g.subtract(y, g.whitener.T(), coordinates)
	w.apply(y)

	stray := g.along(y)
	g.subtract(y, &g.plain, stray)
	clear(work)
	g.subtract(work, &g.transformed, stray)
	w.apply(work)
	floats.Add(y, work)
}

// subtract takes C·m·weights from v.
func (g *gls) subtract(v []float64, m mat.Matrix, weights []float64) {
	for i, direction := range g.basis {
		amount := 0.0
		for j, weight := range weights {
			amount += float64(m.At(i, j) * weight)
		}
		floats.AddScaled(v, -amount, direction)
	}
}

// prepareRotation writes (U + C)(I + CᵀU)⁻¹ as WC·transformed + C·plain, by way of CᵀWCL⁻ᵀ = AΣBᵀ.
func (g *gls) prepareRotation(w filter) {
	k := len(g.basis)
	var cosines, a, b, damped mat.Dense
	cosines.Mul(mat.NewDense(k, k, products(g.basis, filterAll(g.basis, w))), g.whitener.T())
	var svd mat.SVD
	svd.Factorize(&cosines, mat.SVDFull)
	svd.UTo(&a)
	svd.VTo(&b)
	sigma := svd.Values(nil)
	damped.Apply(func(i, _ int, v float64) float64 { return v / (1 + sigma[i]) }, a.T())
	g.plain.Mul(&a, &damped)
	g.transformed.Product(g.whitener.T(), &b, &damped)
}
