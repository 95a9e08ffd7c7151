// Package lanczos finds the leading eigenvector of positive semidefinite matrices, with the same
// bits on any processor. The method of package svd would do but for its rounding, which varies.
package lanczos

import (
	"math"
	"math/rand/v2"

	"biview/engine/internal/kernel"
	"biview/engine/internal/vector"
)

// The residuals, relative to the eigenvalue, at which [Leading] may stop. The
// error of the value itself is about their square.
const (
	Roughly = 5e-3
	Closely = 1e-4
)

const mostSteps = 60

// Leading runs Lanczos's method on count positive semidefinite matrices of one
// size in step, so that their products can be taken together: multiply gets a
// vector for each matrix. It must return new memory.
func Leading(count, size int, tolerance float64, multiply func(kernel.Vectors) kernel.Vectors) []Run {
	random := rand.New(rand.NewPCG(1, 1))
	runs, next := make([]Run, count), kernel.NewVectors(count, size)
	for i := range next[0] {
		next[0][i] = float64(random.Float64()) - 0.5
	}
	vector.Normalise(next[0])
	for _, start := range next[1:] {
		copy(start, next[0])
	}
	for step, settled := 1, false; !settled && step <= min(size, mostSteps); step++ {
		images := multiply(next)
		settled = true
		for i := range runs {
			if !runs[i].settled {
				runs[i].extend(next[i], images[i], tolerance)
				settled = settled && runs[i].settled
			}
		}
		next = images
	}
	return runs
}

// Run is an orthonormal basis in which a matrix is tridiagonal, with the
// largest eigenvalue so far and its eigenvector in that basis.
type Run struct {
	basis                 kernel.Vectors
	diagonal, offDiagonal []float64
	Value                 float64
	mixture               []float64
	settled               bool
}

// extend adds v to the basis, and turns its image into the next vector.
func (l *Run) extend(v, image []float64, tolerance float64) {
	const leastSteps = 4 // Sooner, a small residual may only mean a poor start.
	along := vector.Dot(v, image)
	l.basis, l.diagonal = append(l.basis, v), append(l.diagonal, along)
	vector.AddScaled(image, -along, v)
	if last := len(l.offDiagonal) - 1; last >= 0 {
		vector.AddScaled(image, -l.offDiagonal[last], l.basis[last])
	}
	vector.Orthogonalise(image, l.basis)
	length := vector.Normalise(image)
	l.solve()
	l.offDiagonal = append(l.offDiagonal, length)
	residual := length * l.mixture[len(l.mixture)-1]
	l.settled = length <= 1e-9*l.Value || (len(l.basis) >= leastSteps && residual <= tolerance*l.Value)
}

// solve finds the largest eigenvalue by bisection: it is the least λ at which
// λI − T has positive pivots. Their ratios give the eigenvector.
func (l *Run) solve() {
	last := len(l.diagonal) - 1
	var room [mostSteps]float64
	pivots := room[:last+1]
	positive := func(value float64) bool {
		pivots[last] = value - l.diagonal[last]
		i := last
		for ; i > 0 && pivots[i] > 0; i-- {
			pivots[i-1] = value - l.diagonal[i-1] - l.offDiagonal[i-1]*l.offDiagonal[i-1]/pivots[i]
		}
		return pivots[i] > 0
	}
	low, high := l.Value, max(l.Value, l.diagonal[last])+vector.Tiny
	if last > 0 {
		high += l.offDiagonal[last-1]
	}
	for range 30 {
		if middle := (low + high) / 2; positive(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	positive(high)
	l.Value, l.mixture = high, append(l.mixture[:0], 1)
	for i := 1; i <= last; i++ {
		l.mixture = append(l.mixture, l.mixture[i-1]*l.offDiagonal[i-1]/math.Max(pivots[i], vector.Tiny))
	}
	vector.Normalise(l.mixture)
}

// Vector returns the unit eigenvector.
func (l *Run) Vector() []float64 {
	v := make([]float64, len(l.basis[0]))
	for i, weight := range l.mixture {
		vector.AddScaled(v, weight, l.basis[i])
	}
	vector.Normalise(v)
	return v
}
